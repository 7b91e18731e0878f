bool taken[N];

active [N] proctype philosopher() {
  byte first = (_pid < N - 1 -> _pid : 0);
  byte second = (_pid < N - 1 -> _pid + 1 : N - 1);
  do
  :: d_step { !taken[first] -> taken[first] = true }
     d_step { !taken[second] -> taken[second] = true }
     taken[second] = false;
     taken[first] = false
  od
}
