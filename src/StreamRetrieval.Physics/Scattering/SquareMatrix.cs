using System.Numerics;

namespace StreamRetrieval.Physics.Scattering;

/// <summary>The little dense linear algebra that the scattering solver needs.</summary>
internal sealed class SquareMatrix(int size)
{
    private readonly double[] cells = new double[size * size];

    public SquareMatrix(int size, Func<int, int, double> cell)
        : this(size)
    {
        for (var i = 0; i < cells.Length; i++)
        {
            cells[i] = cell(i / size, i % size);
        }
    }

    public int Size => size;

    public ref double this[int row, int column] => ref cells[row * size + column];

    /// <summary>This × diag(weights) × other. Weights beyond those given are zero.</summary>
    public SquareMatrix Times(ReadOnlySpan<double> weights, SquareMatrix other)
    {
        var product = new SquareMatrix(size);
        for (var row = 0; row < size; row++)
        {
            for (var k = 0; k < weights.Length; k++)
            {
                AddScaled(product.Row(row), other.Row(k), this[row, k] * weights[k]);
            }
        }

        return product;
    }

    /// <summary>Solves this × X = right, and spoils both. There is no pivoting: the solver's matrices are close to the identity.</summary>
    public SquareMatrix Solve(SquareMatrix right)
    {
        for (var pivot = 0; pivot < size; pivot++)
        {
            for (var row = 0; row < size; row++)
            {
                var factor = (row == pivot ? 1 - this[row, pivot] : -this[row, pivot]) / this[pivot, pivot];
                if (factor != 0)
                {
                    AddScaled(right.Row(row), right.Row(pivot), factor);
                    AddScaled(Row(row), Row(pivot), factor);
                }
            }
        }

        return right;
    }

    private Span<double> Row(int row) => cells.AsSpan(row * size, size);

    private static void AddScaled(Span<double> sum, ReadOnlySpan<double> term, double factor)
    {
        var i = 0;
        for (; i <= sum.Length - Vector<double>.Count; i += Vector<double>.Count)
        {
            (new Vector<double>(sum[i..]) + new Vector<double>(term[i..]) * factor).CopyTo(sum[i..]);
        }

        for (; i < sum.Length; i++)
        {
            sum[i] += term[i] * factor;
        }
    }
}
