byte readers;
bool writing;

active [N] proctype client() {
  do
  :: d_step { !writing -> readers++ }
     assert(!writing);
     readers--
  :: d_step { !writing && readers == 0 -> writing = true }
     assert(readers == 0);
     writing = false
  od
}
