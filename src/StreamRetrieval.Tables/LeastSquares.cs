using MathNet.Numerics.LinearAlgebra;

namespace StreamRetrieval.Tables;

internal static class LeastSquares
{
    /// <summary>Weighted linear least squares. The ridge acts on columns that are scaled to unit length.</summary>
    public static double[] Fit(IEnumerable<(double[] Terms, double Value, double Weight)> samples, double ridge)
    {
        var rows = samples.ToList();
        var design = Matrix<double>.Build.Dense(rows.Count, rows[0].Terms.Length, (i, j) => rows[i].Terms[j] * rows[i].Weight);
        var lengths = design.ColumnNorms(2);
        design = design.NormalizeColumns(2);
        var normal = design.TransposeThisAndMultiply(design) + ridge * Matrix<double>.Build.DenseIdentity(design.ColumnCount);
        var right = design.TransposeThisAndMultiply(Vector<double>.Build.Dense(rows.Count, i => rows[i].Value * rows[i].Weight));
        return [.. normal.Cholesky().Solve(right).PointwiseDivide(lengths)];
    }

    /// <summary>A polynomial's coefficients, lowest power first, rounded to 2⁻¹³ so that they deflate well.</summary>
    public static float[] Polynomial(int terms, IEnumerable<(double X, double Value, double Weight)> samples) => Array.ConvertAll(
        Fit(samples.Select(sample => (Enumerable.Range(0, terms).Select(power => Math.Pow(sample.X, power)).ToArray(), sample.Value, sample.Weight)), 1e-12),
        coefficient => (float)Math.Round(coefficient * 8192) / 8192);
}
