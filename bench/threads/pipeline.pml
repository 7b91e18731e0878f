bool ready[N], data[N], delivered;

active [N] proctype stage() {
  bool value;
  do
  :: if
     :: _pid == 0 -> if :: value = true :: value = false fi
     :: else -> ready[_pid - 1]; value = data[_pid - 1]; ready[_pid - 1] = false
     fi;
     if
     :: _pid == N - 1 -> d_step { delivered = !delivered; value = false }
     :: else -> !ready[_pid]; d_step { data[_pid] = value; value = false }; ready[_pid] = true
     fi
  od
}

ltl delivers { []<> delivered }
