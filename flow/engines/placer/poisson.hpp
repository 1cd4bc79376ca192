// Solves Poisson's equation on a grid whose edges let nothing through: a Fourier transform of the grid and its mirror
// image up the columns, and then a tridiagonal system along each row. The count of rows is a power of two.
#pragma once
#include <cmath>
#include <vector>

class Poisson {
 public:
  // `aspect` is a bin's width over its height.
  Poisson(int columns, int rows, double aspect)
      : columns(columns), rows(rows), real(2 * rows * columns), imaginary(real.size()), pivots(real.size()) {
    for (int row = 0; row < 2 * rows; row++) {
      const double wave = 2 * aspect * aspect * (1 - std::cos(M_PI * frequencyAt(row) / rows));
      double pivot = 0;
      for (int column = 0; column < columns; column++) {
        const int neighbours = (column > 0) + (column < columns - 1);
        // The potential is fixed only up to a constant, which this sets.
        const bool isGround = wave == 0 && column == columns - 1;
        pivots[row * columns + column] = pivot = isGround ? 0 : 1 / (wave + neighbours - pivot);
      }
    }
  }

  // Replaces charges, whose sum is zero, by their potential, with a bin's width as the unit of length.
  void solve(std::vector<float>& grid) {
    for (int row = 0; row < rows; row++) {
      std::copy_n(&grid[row * columns], columns, &real[row * columns]);
      std::copy_n(&grid[row * columns], columns, &real[(2 * rows - 1 - row) * columns]);
    }
    std::fill(imaginary.begin(), imaginary.end(), 0);
    for (int half = rows; half >= 1; half /= 2) butterflies<true>(half);
    for (int row = 0; row < 2 * rows; row++) solveRow(row * columns);
    for (int half = 1; half <= rows; half *= 2) butterflies<false>(half);
    for (size_t bin = 0; bin < grid.size(); bin++) grid[bin] = real[bin] / (2 * rows);
  }

 private:
  // The transform leaves its rows in bit-reversed order, and its inverse takes them so.
  int frequencyAt(int row) const {
    int frequency = 0;
    for (int bit = 1; bit <= rows; bit *= 2) frequency = 2 * frequency + bool(row & bit);
    return frequency;
  }

  template <bool isForward>
  void butterflies(int half) {
    for (int step = 0; step < half; step++) {
      const float c = std::cos(M_PI * step / half), s = std::sin(M_PI * step / half);
      for (int row = step; row < 2 * rows; row += 2 * half) {
        float *ar = &real[row * columns], *ai = &imaginary[row * columns];
        float *br = ar + half * columns, *bi = ai + half * columns;
#pragma GCC ivdep
        for (int i = 0; i < columns; i++) {
          if (isForward) {
            const float dr = ar[i] - br[i], di = ai[i] - bi[i];
            ar[i] += br[i], ai[i] += bi[i];
            br[i] = dr * c + di * s, bi[i] = di * c - dr * s;
          } else {
            const float tr = br[i] * c - bi[i] * s, ti = bi[i] * c + br[i] * s;
            br[i] = ar[i] - tr, bi[i] = ai[i] - ti;
            ar[i] += tr, ai[i] += ti;
          }
        }
      }
    }
  }

  void solveRow(int first) {
    float r = 0, i = 0;
    for (int at = first; at < first + columns; at++) {
      real[at] = r = (real[at] + r) * pivots[at];
      imaginary[at] = i = (imaginary[at] + i) * pivots[at];
    }
    for (int at = first + columns - 2; at >= first; at--) {
      real[at] = r = real[at] + r * pivots[at];
      imaginary[at] = i = imaginary[at] + i * pivots[at];
    }
  }

  const int columns, rows;
  std::vector<float> real, imaginary, pivots;
};
