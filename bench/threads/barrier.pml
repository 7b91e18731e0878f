byte waiting;
bool phase;

active [N] proctype worker() {
  bool mine, last;
  do
  :: d_step { mine = !mine; waiting++; last = waiting == N }
     if
     :: last -> waiting = 0; phase = mine
     :: else -> phase == mine
     fi
  od
}

ltl advances { []<> phase }
