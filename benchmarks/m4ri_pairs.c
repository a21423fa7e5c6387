/* Ranks of all pairs of binary matrices, by the fastest of M4RI's eliminations.
   Reads "size k n" and one integer a row. Prints the seconds, then the number of pairs of each rank. */
#include <m4ri/m4ri.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

int main(void) {
    int size, k, n;
    if (scanf("%d %d %d", &size, &k, &n) != 3 || n > 64 || k > 32) return 1;
    unsigned long long *rows = malloc(sizeof *rows * size * k);
    for (int i = 0; i < size * k; i++)
        if (scanf("%llu", rows + i) != 1) return 1;
    mzd_t *stacked = mzd_init(2 * k, n);
    double best = 1e30;
    long counts[65];
    for (int round = 0; round < 9; round++) {
        for (int rank = 0; rank <= 2 * k; rank++) counts[rank] = 0;
        clock_t started = clock();
        for (int u = 0; u < size; u++)
            for (int v = 0; v < u; v++) {
                for (int i = 0; i < k; i++) {
                    mzd_row(stacked, i)[0] = rows[u * k + i];
                    mzd_row(stacked, k + i)[0] = rows[v * k + i];
                }
                counts[round % 3 == 0   ? mzd_echelonize_naive(stacked, 0)
                       : round % 3 == 1 ? mzd_echelonize_m4ri(stacked, 0, 0)
                                        : mzd_echelonize_pluq(stacked, 0)]++;
            }
        double seconds = (double)(clock() - started) / CLOCKS_PER_SEC;
        if (seconds < best) best = seconds;
    }
    printf("%.9f", best);
    for (int rank = 0; rank <= 2 * k; rank++) printf(" %ld", counts[rank]);
    return 0;
}
