byte level[N], victim[N], inside;

active [N] proctype contend() {
  byte stage, other;
  do
  :: stage = 1;
     do
     :: stage < N ->
        level[_pid] = stage;
        victim[stage] = _pid;
        do
        :: other < N -> d_step { other == _pid || level[other] < stage || victim[stage] != _pid -> other++ }
        :: else -> other = 0; break
        od;
        stage++
     :: else -> stage = 0; break
     od;
     inside++;
     assert(inside == 1);
     inside--;
     level[_pid] = 0
  od
}
