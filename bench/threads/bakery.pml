#define THREADS 4
bool choosing[THREADS];
byte ticket[THREADS], inside;

active [THREADS] proctype customer() {
  byte other, most;
  do
  :: choosing[_pid] = true;
     do
     :: d_step { other < THREADS -> most = (ticket[other] > most -> ticket[other] : most); other++ }
     :: else -> other = 0; break
     od;
     if
     :: most < N ->
        d_step { ticket[_pid] = most + 1; most = 0 }
        choosing[_pid] = false;
        do
        :: other < THREADS ->
           !choosing[other];
           d_step {
             ticket[other] == 0 || ticket[other] > ticket[_pid] || ticket[other] == ticket[_pid] && other >= _pid ->
             other++
           }
        :: else -> other = 0; break
        od;
        inside++;
        assert(inside == 1);
        inside--;
        ticket[_pid] = 0
     :: else -> d_step { most = 0; choosing[_pid] = false }
     fi
  od
}
