using StreamRetrieval.Physics.Simd;
using static StreamRetrieval.Retrievals.Microwave.CloudEnsemble;
using Lanes = StreamRetrieval.Physics.Simd.PortableLanes;

namespace StreamRetrieval.Retrievals.Microwave;

/// <summary>What a view says, if it has ice: the logarithms of water path and size, with their standard deviations.</summary>
/// <param name="Cost">χ² of the likeliest member, per measurement.</param>
internal readonly record struct IcePosterior(float IceChance, CloudClass Class, float LogPath, float LogPathSd, float LogSize, float LogSizeSd, float Cost);

/// <summary>An ensemble as a sum of Gaussians in the rows that a view has. Each member is linear within its own cell, so Bayes's rule needs no iteration.</summary>
internal sealed class CloudMixture
{
    private readonly int[] rows;

    /// <summary>For each vector of members: the means, the Cholesky factor by rows, the two gains, and the logarithm of the weight.</summary>
    private readonly Lanes[] terms;
    private readonly int stride;

    /// <param name="mask">A bit for each row that is measured.</param>
    public CloudMixture(CloudEnsemble ensemble, int mask)
    {
        rows = [.. Enumerable.Range(0, ensemble.Mean.Length).Where(row => (mask >> row & 1) == 1)];
        stride = 3 * rows.Length + Triangle(rows.Length) + 1;
        terms = new Lanes[Members / Lanes.Count * stride];
        for (var first = 0; first < Members; first += Lanes.Count)
        {
            Factor(ensemble, first, terms.AsSpan(first / Lanes.Count * stride, stride));
        }
    }

    /// <param name="measured">By row of the ensemble.</param>
    public IcePosterior Weigh(ReadOnlySpan<float> measured)
    {
        var (n, vectors) = (rows.Length, Members / Lanes.Count);
        Span<Lanes> whitened = stackalloc Lanes[n], fits = stackalloc Lanes[3 * vectors];
        Lanes heaviest = float.MinValue, leastCost = float.MaxValue;
        for (var vector = 0; vector < vectors; vector++)
        {
            var member = terms.AsSpan(vector * stride, stride);
            Lanes cost = 0f, path = 0f, size = 0f;
            for (var i = 0; i < n; i++)
            {
                var z = whitened[i] = Substitute(measured[rows[i]] - member[i], member.Slice(n + Triangle(i), i + 1), whitened);
                (cost, path, size) = (Lanes.Fma(z, z, cost), Lanes.Fma(z, member[^(2 * n + 1 - i)], path), Lanes.Fma(z, member[^(n + 1 - i)], size));
            }

            (fits[3 * vector], fits[3 * vector + 1], fits[3 * vector + 2]) = (Lanes.Fma(cost, -0.5f, member[^1]), path, size);
            (heaviest, leastCost) = (Lanes.Max(heaviest, fits[3 * vector]), Lanes.Min(leastCost, cost));
        }

        return Sum(fits, Extreme(heaviest), -Extreme(-leastCost) / n);
    }

    private static int Triangle(int rows) => rows * (rows + 1) / 2;

    // One row of forward substitution. The factor's diagonal is stored as its inverse.
    private static Lanes Substitute(Lanes value, ReadOnlySpan<Lanes> row, ReadOnlySpan<Lanes> earlier)
    {
        for (var j = 0; j < row.Length - 1; j++)
        {
            value = Lanes.Fma(-row[j], earlier[j], value);
        }

        return value * row[^1];
    }

    private static float Extreme(Lanes lanes)
    {
        Span<float> values = stackalloc float[Lanes.Count];
        Lanes.Store(lanes, values);
        var most = values[0];
        foreach (var value in values)
        {
            most = Math.Max(most, value);
        }

        return most;
    }

    private static float Total(Lanes lanes)
    {
        Span<float> values = stackalloc float[Lanes.Count];
        Lanes.Store(lanes, values);
        var sum = 0f;
        foreach (var value in values)
        {
            sum += value;
        }

        return sum;
    }

    private void Factor(CloudEnsemble ensemble, int first, Span<Lanes> member)
    {
        var (n, channels) = (rows.Length, ensemble.Mean.Length - 2);
        member[^1] = At(LogPrior);
        for (var i = 0; i < n; i++)
        {
            var row = member.Slice(n + Triangle(i), i + 1);
            for (var j = 0; j <= i; j++)
            {
                Lanes covariance = rows[i] < channels ? ensemble.SharedSdK * ensemble.SharedSdK : 0;
                for (var doubt = 0; doubt < (int)Doubt.Count; doubt++)
                {
                    covariance += At(ensemble.Shift[rows[i]][doubt]) * At(ensemble.Shift[rows[j]][doubt]);
                }

                row[i] = 1f;
                row[j] = j < i ? Substitute(covariance, member.Slice(n + Triangle(j), j + 1), row)
                    : 1f / Lanes.Sqrt(Lanes.Max(Substitute(covariance + LaneMath.Square(At(ensemble.OwnSd[rows[i]])), row, row), 0.01f));
            }

            (member[i], member[^1]) = (At(ensemble.Mean[rows[i]]), member[^1] + LaneMath.Log(row[i]));
            member[^(2 * n + 1 - i)] = Substitute(At(ensemble.Shift[rows[i]][(int)Doubt.Path]), row, member[^(2 * n + 1)..]);
            member[^(n + 1 - i)] = Substitute(At(ensemble.Shift[rows[i]][(int)Doubt.Size]), row, member[^(n + 1)..]);
        }

        Lanes At(float[] byMember) => Lanes.Load(byMember.AsSpan(first));
    }

    private IcePosterior Sum(ReadOnlySpan<Lanes> fits, float heaviest, float cost)
    {
        // When even the best fit is poor, the errors are larger than was assumed, and the evidence is softened to match.
        var (softening, n) = (1 / Math.Max(cost, 1), rows.Length);
        Span<float> ofClass = stackalloc float[(int)CloudClass.CirrusOverLiquid + 1];
        Lanes path = 0f, pathSquared = 0f, size = 0f, sizeSquared = 0f;
        for (int first = 0, vector = 0; first < Members; first += Lanes.Count, vector++)
        {
            var behind = (fits[3 * vector] - heaviest) * softening;
            if (!Lanes.Any(behind > -15f))
            {
                continue;
            }

            var weight = (behind > -15f) & LaneMath.Exp(behind);
            ofClass[(int)(first < WithIce ? Skies[first / Grid].Sky.Class : CloudClass.Clear)] += Total(weight);
            if (first < WithIce)
            {
                var gains = terms.AsSpan((vector + 1) * stride - 2 * n - 1, 2 * n);
                Add(ref path, ref pathSquared, weight, Lanes.Load(LogPath.AsSpan(first)), fits[3 * vector + 1], gains[..n], Spread * PathStep);
                Add(ref size, ref sizeSquared, weight, Lanes.Load(LogSize.AsSpan(first)), fits[3 * vector + 2], gains[n..], Spread * SizeStep);
            }
        }

        var (ice, likeliest) = (0f, CloudClass.MidtopIce);
        foreach (var kind in CloudClasses.WithIce)
        {
            (ice, likeliest) = (ice + ofClass[(int)kind], ofClass[(int)kind] > ofClass[(int)likeliest] ? kind : likeliest);
        }

        var (logPath, logSize) = (Total(path) / ice, Total(size) / ice);
        return new(ice / (ice + ofClass[(int)CloudClass.Clear]), likeliest, logPath, Sd(pathSquared, logPath), logSize, Sd(sizeSquared, logSize), cost);

        float Sd(Lanes squares, float mean) => MathF.Sqrt(Math.Max(Total(squares) / ice - mean * mean, 0));
    }

    // A member moves within its cell by its gain times the whitened miss, and its spread shrinks by the square of that gain.
    private static void Add(ref Lanes sum, ref Lanes squares, Lanes weight, Lanes node, Lanes moved, ReadOnlySpan<Lanes> gain, float spread)
    {
        Lanes left = 1f;
        foreach (var term in gain)
        {
            left -= term * term;
        }

        var value = Lanes.Fma(LaneMath.Clamp<Lanes>(moved, -3f, 3f), spread, node);
        (sum, squares) = (Lanes.Fma(weight, value, sum), Lanes.Fma(weight, Lanes.Fma(value, value, left * (spread * spread)), squares));
    }
}
