// Usage: buddy queens|swaps SIZE NODES CACHE_RATIO
// The workloads of workloads.mjs on BuDDy, starting with NODES nodes and a cache entry for every CACHE_RATIO of them.
#include <bdd.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>

enum { BITS = 4, MAX_REGISTERS = 1 << BITS };

static void assign(BDD *target, BDD value) {
  bdd_addref(value);
  bdd_delref(*target);
  *target = value;
}

static void apply(BDD *target, int op, BDD operand) {
  bdd_addref(operand);
  assign(target, bdd_apply(*target, operand, op));
  bdd_delref(operand);
}

static BDD queens(int n, BDD *variables) {
  bdd_setvarnum(n * n);
  BDD board = bddtrue, placements = bddfalse, alone = bddtrue;
  for (int row = 0; row < n; row++) {
    assign(&placements, bddfalse);
    for (int column = 0; column < n; column++) {
      assign(&alone, bddtrue);
      for (int square = n * n - 1; square >= 0; square--) {
        int down = abs(square / n - row), across = abs(square % n - column);
        if (down == 0 && across == 0) apply(&alone, bddop_and, bdd_ithvar(square));
        else if (down == 0 || across == 0 || down == across) apply(&alone, bddop_and, bdd_nithvar(square));
      }
      apply(&placements, bddop_or, alone);
    }
    apply(&board, bddop_and, placements);
  }
  for (int square = 0; square < n * n; square++) apply(variables, bddop_and, bdd_ithvar(square));
  return board;
}

static int current(int bit) { return 2 * bit; }
static int next(int bit) { return 2 * bit + 1; }

static BDD swaps(int n, BDD *variables) {
  bdd_setvarnum(2 * BITS * n);
  BDD relation[MAX_REGISTERS], written[MAX_REGISTERS];
  bddPair *renaming[MAX_REGISTERS];
  for (int left = 0; left < n - 1; left++) {
    relation[left] = written[left] = bddtrue;
    renaming[left] = bdd_newpair();
    for (int offset = 0; offset < 2 * BITS; offset++) {
      int bit = left * BITS + offset, source = left * BITS + (offset + BITS) % (2 * BITS);
      apply(&relation[left], bddop_and, bdd_biimp(bdd_ithvar(next(bit)), bdd_ithvar(current(source))));
      apply(&written[left], bddop_and, bdd_ithvar(current(bit)));
      bdd_setpair(renaming[left], next(bit), current(bit));
    }
  }

  BDD reached = bddtrue, frontier = bddfalse, image = bddfalse, successors = bddfalse;
  for (int bit = 0; bit < BITS * n; bit++) {
    int initially = (bit / BITS >> bit % BITS) & 1;
    apply(&reached, bddop_and, initially ? bdd_ithvar(current(bit)) : bdd_nithvar(current(bit)));
    apply(variables, bddop_and, bdd_ithvar(current(bit)));
  }
  assign(&frontier, reached);
  while (frontier != bddfalse) {
    assign(&image, bddfalse);
    for (int left = 0; left < n - 1; left++) {
      assign(&successors, bdd_relprod(frontier, relation[left], written[left]));
      apply(&image, bddop_or, bdd_replace(successors, renaming[left]));
    }
    // BuDDy's difference has no shortcut for a constant operand, but its if-then-else has.
    assign(&frontier, bdd_ite(reached, bddfalse, image));
    apply(&reached, bddop_or, frontier);
  }
  return reached;
}

int main(int argc, char **argv) {
  if (argc != 5) return 2;
  int size = atoi(argv[2]), nodes = atoi(argv[3]), ratio = atoi(argv[4]);
  clock_t start = clock();
  bdd_init(nodes, nodes / ratio);
  bdd_setcacheratio(ratio);
  bdd_setmaxincrease(1 << 27); // The default, 50,000 nodes at a time, makes growth quadratic.
  bdd_gbc_hook(NULL);
  BDD variables = bddtrue;
  BDD result = (strcmp(argv[1], "queens") == 0 ? queens : swaps)(size, &variables);
  double seconds = (double)(clock() - start) / CLOCKS_PER_SEC;
  struct rusage usage;
  getrusage(RUSAGE_SELF, &usage);
  printf("%.0f %f %ld\n", bdd_satcountset(result, variables), seconds, usage.ru_maxrss >> 10);
  return 0;
}
