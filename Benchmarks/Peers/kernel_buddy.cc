// The problems of Kernel/Problems.cs on BuDDy, operation for operation.
// Run: ./kernel_buddy queens|scheduler SIZE   (prints log2 of the satisfying assignments and the seconds taken)
#include <bdd.h>

#include <chrono>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <set>

static bdd queens(int size) {
    bdd_setvarnum(size * size);
    bdd board = bddtrue;
    for (int row = 0; row < size; row++) {
        bdd any = bddfalse;
        for (int column = 0; column < size; column++) any |= bdd_ithvar(row * size + column);
        board &= any;
    }
    for (int square = 0; square < size * size; square++) {
        bdd unattacked = bddtrue;
        for (int other = size * size - 1; other >= 0; other--) {
            int rows = abs(square / size - other / size), columns = abs(square % size - other % size);
            if (other != square && (rows == 0 || columns == 0 || rows == columns)) unattacked &= bdd_nithvar(other);
        }
        board &= bdd_nithvar(square) | unattacked;
    }
    return board;
}

static bdd is(int variable, bool value) { return value ? bdd_ithvar(variable) : bdd_nithvar(variable); }
static bdd goes(int bit, bool from, bool to) { return is(2 * bit, from) & is(2 * bit + 1, to); }

static bdd step(int bits, std::set<int> raised, std::set<int> lowered) {
    bdd all = bddtrue;
    for (int bit = bits - 1; bit >= 0; bit--)
        all &= raised.count(bit)    ? goes(bit, false, true)
               : lowered.count(bit) ? goes(bit, true, false)
                                    : goes(bit, false, false) | goes(bit, true, true);
    return all;
}

static bdd scheduler(int cyclers) {
    int bits = 3 * cyclers;
    bdd_setvarnum(2 * bits);
    bdd relation = bddfalse, reached = bddtrue, current = bddtrue;
    for (int offered = 0; offered < bits; offered += 3) {
        int holds = offered + 1, runs = offered + 2, next = (offered + 3) % bits;
        relation |= step(bits, {holds, runs}, {offered});
        relation |= step(bits, {next}, {holds});
        relation |= step(bits, {}, {runs});
    }
    bddPair* nextToCurrent = bdd_newpair();
    for (int bit = bits - 1; bit >= 0; bit--) {
        reached &= is(2 * bit, bit == 0);
        current &= bdd_ithvar(2 * bit);
        bdd_setpair(nextToCurrent, 2 * bit + 1, 2 * bit);
    }
    for (bdd before = bddfalse; before != reached;) {
        before = reached;
        reached |= bdd_replace(bdd_relprod(reached, relation, current), nextToCurrent);
    }
    return reached;
}

int main(int, char** argv) {
    auto start = std::chrono::steady_clock::now();
    bdd_init(1000000, 100000);
    bdd_gbc_hook(nullptr);
    bdd_setmaxincrease(4000000);
    bdd_setcacheratio(4);
    int size = atoi(argv[2]);
    double log2Count = bdd_satcountln(strcmp(argv[1], "queens") == 0 ? queens(size) : scheduler(size));
    std::chrono::duration<double> took = std::chrono::steady_clock::now() - start;
    printf("log2-count %.6f seconds %.4f\n", log2Count, took.count());
}
