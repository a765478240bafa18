#include "translate/fixed/matrix.h"

struct matrix matrix_at(const float *matrices, size_t index)
{
    static const float identity[16] = {1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1};
    struct matrix matrix;
    memcpy(&matrix, matrices ? matrices + index * 16 : identity, sizeof(matrix));
    return matrix;
}

void matrix_apply(const struct matrix *matrix, const float vector[4], float result[4])
{
    const float(*rows)[4] = matrix->rows;
    for (uint32_t i = 0; i < 4; i++)
        result[i] = vector[0] * rows[0][i] + vector[1] * rows[1][i] + vector[2] * rows[2][i] +
                    vector[3] * rows[3][i];
}

struct matrix matrix_product(const struct matrix *first, const struct matrix *second)
{
    struct matrix product;
    for (uint32_t i = 0; i < 4; i++)
        matrix_apply(second, first->rows[i], product.rows[i]);
    return product;
}

/* In doubles, since the determinant of a small scale is below the range of floats. */
static double cofactor(const struct matrix *matrix, uint32_t row, uint32_t column)
{
    const float *a = matrix->rows[(row + 1) % 4];
    const float *b = matrix->rows[(row + 2) % 4];
    const float *c = matrix->rows[(row + 3) % 4];
    uint32_t x = (column + 1) % 4, y = (column + 2) % 4, z = (column + 3) % 4;
    double minor = a[x] * ((double)b[y] * c[z] - (double)b[z] * c[y]) +
                   a[y] * ((double)b[z] * c[x] - (double)b[x] * c[z]) +
                   a[z] * ((double)b[x] * c[y] - (double)b[y] * c[x]);
    return (row + column) % 2 ? -minor : minor;
}

bool matrix_inverse_transpose(const struct matrix *matrix, struct matrix *result)
{
    double determinant = 0;
    for (uint32_t column = 0; column < 4; column++)
        determinant += matrix->rows[0][column] * cofactor(matrix, 0, column);
    if (determinant == 0)
        return false;
    double scale = 1 / determinant;
    for (uint32_t row = 0; row < 4; row++) {
        for (uint32_t column = 0; column < 4; column++)
            result->rows[row][column] = (float)(cofactor(matrix, row, column) * scale);
    }
    return true;
}
