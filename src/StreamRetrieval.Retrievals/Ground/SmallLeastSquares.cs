using System.Numerics;

namespace StreamRetrieval.Retrievals.Ground;

/// <summary>The normal equations of one fit of under 16 unknowns, each with a prior of unit variance.</summary>
internal sealed class SmallLeastSquares(int unknowns)
{
    private const int Width = 16;

    /// <summary>Row and column <c>unknowns</c> belong to the residual. After <see cref="Solve"/> the upper triangle is D Lᵀ.</summary>
    private readonly double[] matrix = new double[Width * Width];
    private readonly double[] wide = new double[Width];
    private readonly bool[] held = new bool[unknowns];

    /// <summary>χ² of the measurements and the prior, until <see cref="Solve"/> is called.</summary>
    public float Misfit => (float)matrix[unknowns * Width + unknowns];

    /// <summary>Of I + KᵀK, after <see cref="Solve"/>.</summary>
    public float LogDeterminant { get; private set; }

    /// <summary>Starts again, with only the prior.</summary>
    public void Reset(ReadOnlySpan<float> scores)
    {
        Array.Clear(matrix);
        Array.Clear(held);
        for (var i = 0; i < unknowns; i++)
        {
            (matrix[i * Width + i], matrix[i * Width + unknowns]) = (1, -scores[i]);
            matrix[unknowns * Width + unknowns] += scores[i] * scores[i];
        }
    }

    /// <summary>Adds a measurement: its derivatives and then its residual, over its error.</summary>
    public void Add(ReadOnlySpan<float> row)
    {
        for (var i = 0; i <= unknowns; i++)
        {
            wide[i] = row[i];
        }

        for (var i = 0; i <= unknowns; i++)
        {
            if (wide[i] != 0)
            {
                AddScaled(i, wide, wide[i]);
            }
        }
    }

    /// <summary>Which way the measurements and the prior together push an unknown.</summary>
    public float Gradient(int unknown) => (float)matrix[unknown * Width + unknowns];

    /// <summary>Keeps an unknown out of the next step. It still counts in the errors.</summary>
    public void Hold(int unknown) => held[unknown] = true;

    /// <summary>Gives the step, and by how much it should lower χ².</summary>
    public float Solve(Span<float> step)
    {
        // The step needs equations in which the held unknowns cannot move, and the errors need those in which they can.
        var whole = held.Contains(true) ? (double[])matrix.Clone() : null;
        for (var i = 0; i < unknowns; i++)
        {
            matrix[i * Width + i] += held[i] ? 1e12 : 0;
        }

        var before = Misfit;
        Eliminate();
        var gain = before - Misfit;
        for (var i = unknowns - 1; i >= 0; i--)
        {
            var sum = matrix[i * Width + unknowns];
            for (var j = i + 1; j < unknowns; j++)
            {
                sum -= matrix[i * Width + j] * step[j];
            }

            step[i] = (float)(sum / matrix[i * Width + i]);
        }

        if (whole is not null)
        {
            whole.CopyTo(matrix, 0);
            Eliminate();
        }

        return gain;
    }

    /// <summary>The posterior variance of a quantity with these derivatives, after <see cref="Solve"/>. It spoils them.</summary>
    public float Variance(Span<float> derivatives)
    {
        var variance = 0.0;
        for (var i = 0; i < unknowns; i++)
        {
            var scaled = derivatives[i] / matrix[i * Width + i];
            variance += scaled * derivatives[i];
            for (var j = i + 1; j < unknowns; j++)
            {
                derivatives[j] -= (float)(scaled * matrix[i * Width + j]);
            }
        }

        return (float)variance;
    }

    private void Eliminate()
    {
        var determinant = 1.0;
        for (var k = 0; k < unknowns; k++)
        {
            var pivot = matrix.AsSpan(k * Width, Width);
            determinant *= pivot[k];
            for (var i = k + 1; i <= unknowns; i++)
            {
                if (pivot[i] != 0)
                {
                    AddScaled(i, pivot, -pivot[i] / pivot[k]);
                }
            }
        }

        LogDeterminant = (float)Math.Log(determinant);
    }

    // From about the diagonal on. What lands under it is never read.
    private void AddScaled(int row, ReadOnlySpan<double> terms, double factor)
    {
        var sums = matrix.AsSpan(row * Width, Width);
        for (var j = row / Vector<double>.Count * Vector<double>.Count; j <= unknowns; j += Vector<double>.Count)
        {
            (new Vector<double>(sums[j..]) + new Vector<double>(terms[j..]) * factor).CopyTo(sums[j..]);
        }
    }
}
