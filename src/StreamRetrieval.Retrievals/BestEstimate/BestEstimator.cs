using System.Runtime.InteropServices;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>Fits to each pixel the hypotheses that cheap tests leave open, and hands them to the <see cref="Verdict{T}"/>.</summary>
/// <remarks>For each hypothesis the pixels that need it are packed into full vectors, so a ruled-out one costs nothing.</remarks>
internal sealed class BestEstimator<T>
    where T : unmanaged, ILanes<T>
{
    /// <summary>Slots worked at a time, so that their fits stay in the cache.</summary>
    private const int Batch = 512;

    private const int Fields = (int)Fitted.Count;

    private readonly PatchedBlock patched;
    private readonly PixelLanes<T> pixels;
    private readonly HypothesisFit<T> fit;
    private readonly Verdict<T> verdict;

    /// <summary>By vector of the batch, then by hypothesis, then by <see cref="Fitted"/>.</summary>
    private readonly T[] fits = new T[Batch / T.Count * Hypothesis.All.Length * Fields];
    private readonly T[] results = new T[Fields];
    private readonly int[] chosen = new int[Batch + T.Count];

    public BestEstimator(PatchedBlock patched)
    {
        (this.patched, pixels, verdict) = (patched, new(patched), new(patched));
        fit = new(patched, pixels);
    }

    public CloudAnswer Run()
    {
        foreach (var patch in patched.Patches)
        {
            for (var start = patch.Start; start < patch.End; start += Batch)
            {
                var count = Math.Min(Batch, patch.End - start);
                foreach (var hypothesis in Hypothesis.All)
                {
                    Fit(patch, hypothesis, start, Choose(hypothesis, start, count));
                }

                for (var offset = 0; offset < count; offset += T.Count)
                {
                    verdict.Reach(start + offset, FitsAt(offset));
                }
            }
        }

        return verdict.Answer();
    }

    private Span<T> FitsAt(int offset) => fits.AsSpan(offset / T.Count * Hypothesis.All.Length * Fields, Hypothesis.All.Length * Fields);

    private int Choose(Hypothesis hypothesis, int start, int count)
    {
        var found = 0;
        Span<float> open = stackalloc float[T.Count];
        for (var offset = 0; offset < count; offset += T.Count)
        {
            var earlier = FitsAt(offset);
            T.Store(IsOpen(hypothesis, start + offset, earlier) & 1f, open);
            earlier.Slice(hypothesis.Index * Fields, Fields).Clear();
            earlier[hypothesis.Index * Fields + (int)Fitted.LogWeight] = Verdict<T>.RuledOut;
            earlier[hypothesis.Index * Fields + (int)Fitted.Cost] = float.MaxValue;
            for (var lane = 0; lane < Math.Min(T.Count, count - offset); lane++)
            {
                chosen[found] = start + offset + lane;
                found += (int)open[lane];
            }
        }

        return found;
    }

    private T IsOpen(Hypothesis hypothesis, int slot, ReadOnlySpan<T> earlier)
    {
        T kelvin = At(Field.WindowK), coldness = At(Field.ClearWindowK) - kelvin;

        // A cloud is no warmer than it looks, unless it lies in an inversion, so a cold pixel holds no drops.
        var mayHoldDrops = (kelvin > CloudLevels.HomogeneousFreezingK - 2) | (coldness < 0f);
        if (hypothesis.Index <= Hypothesis.Liquid.Index)
        {
            return hypothesis.Index == Hypothesis.Clear.Index ? coldness < 5f * At(Field.ClearWindowSd) + 2f
                : hypothesis.Index == Hypothesis.Ice.Index ? ~default(T)
                : mayHoldDrops;
        }

        // A richer hypothesis cannot win by much against a plain one that fits well.
        var cost = T.Min(T.Min(Cost(earlier, Hypothesis.Clear), Cost(earlier, Hypothesis.Ice)), Cost(earlier, Hypothesis.Liquid));
        var unexplained = cost > 0f;
        return hypothesis.OverWater ? unexplained & (kelvin > 225f) : unexplained & mayHoldDrops;

        T At(Field field) => T.Load(patched[field].AsSpan(slot));
        static T Cost(ReadOnlySpan<T> fitted, Hypothesis of) => fitted[of.Index * Fields + (int)Fitted.Cost];
    }

    private void Fit(Patch patch, Hypothesis hypothesis, int start, int count)
    {
        chosen.AsSpan(count, T.Count).Fill(chosen[Math.Max(count - 1, 0)]);
        var lanes = MemoryMarshal.Cast<T, float>(results.AsSpan(0, hypothesis.Cloud is null ? (int)Fitted.Kelvin : Fields));
        for (var first = 0; first < count; first += T.Count)
        {
            var slots = chosen.AsSpan(first, T.Count);
            pixels.Gather(slots);
            fit.Run(patch, hypothesis, results);
            for (var lane = 0; lane < slots.Length; lane++)
            {
                var offset = slots[lane] - start;
                var into = MemoryMarshal.Cast<T, float>(FitsAt(offset)[(hypothesis.Index * Fields)..])[(offset % T.Count)..];
                for (var field = 0; field < lanes.Length; field += T.Count)
                {
                    into[field] = lanes[field + lane];
                }
            }
        }
    }
}
