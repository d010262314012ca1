using System.Runtime.InteropServices;
using StreamRetrieval.Physics.Sensors;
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

    /// <summary>A pixel this many standard deviations under the clear sky is cloud, and one this cold shows no cloud under its ice.</summary>
    private const float ColdestClearSds = 3.5f, ColdestMultilayerK = 225;

    private const float SureIceWindowK = 253, SureIceK = 242, FairCost = 2;

    /// <summary>A fit explains a pixel if its χ² exceeds the number of bands by no more than this.</summary>
    private const float SpareCost = 3;

    private const int Fields = (int)Fitted.Count;

    private readonly PatchedBlock patched;
    private readonly PixelLanes<T> pixels;
    private readonly HypothesisFit<T> fit;
    private readonly Verdict<T> verdict;

    /// <summary>By vector of the batch, then by hypothesis, then by <see cref="Fitted"/>.</summary>
    private readonly Aligned<T> fits;
    private readonly Aligned<T> results;
    private readonly bool hasPhaseBand;
    private readonly float[] rivals = new float[Batch];
    private readonly int[] chosen = new int[Batch + T.Count];

    public BestEstimator(PatchedBlock patched)
    {
        hasPhaseBand = patched.Band(BandRole.Window8, 8.5f) >= 0;
        var memory = AlignedMemory.ForThisThread();
        (this.patched, pixels, verdict) = (patched, new(patched, memory), new(patched));
        (fit, fits, results) = (new(patched, pixels, memory), memory.Take<T>(Batch / T.Count * Hypothesis.All.Length * Fields), memory.Take<T>(Fields));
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

    private Span<T> FitsAt(int offset) => fits.Span.Slice(offset / T.Count * Hypothesis.All.Length * Fields, Hypothesis.All.Length * Fields);

    private int Choose(Hypothesis hypothesis, int start, int count)
    {
        var found = 0;
        Span<float> open = stackalloc float[T.Count];
        for (var offset = 0; offset < count; offset += T.Count)
        {
            var earlier = FitsAt(offset);
            T.Store(IsOpen(hypothesis, start + offset, earlier) & 1f, open);
            var heaviest = hypothesis.Index == 0 ? Verdict<T>.RuledOut : T.Load(rivals.AsSpan(offset));
            T.Store(hypothesis.Index == 0 ? heaviest : T.Max(heaviest, earlier[(hypothesis.Index - 1) * Fields + (int)Fitted.LogWeight]), rivals.AsSpan(offset));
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
        if (hypothesis.Index <= Hypothesis.Ice.Index)
        {
            return hypothesis.Cloud is null ? coldness < T.Fma(At(Field.ClearWindowSd), ColdestClearSds, 2f) : ~default(T);
        }

        // A cloud is no warmer than it looks, unless it lies in an inversion, so a very cold pixel holds no drops.
        // Nor does a cold one that both the 8.5 µm band and a fair fit call ice.
        var isSurelyIce = (At(Field.LooksLikeIce) > 0f) & (kelvin < SureIceWindowK) & (Of(earlier, Hypothesis.Ice, Fitted.Kelvin) < SureIceK) & (Of(earlier, Hypothesis.Ice, Fitted.Cost) < FairCost);
        var mayHoldDrops = ((kelvin > CloudLevels.HomogeneousFreezingK - 2) | (coldness < 0f)) & ~(hasPhaseBand ? isSurelyIce : default);

        // Where a fire shines through, there is no low deck.
        var noFire = ~patched.Has<T>(slot, Quality.Fire);
        if (hypothesis.Index == Hypothesis.Liquid.Index)
        {
            return mayHoldDrops & noFire;
        }

        // A richer hypothesis is tried only where no plain one explains the pixel.
        var cost = T.Min(T.Min(Of(earlier, Hypothesis.Clear, Fitted.Cost), Of(earlier, Hypothesis.Ice, Fitted.Cost)), Of(earlier, Hypothesis.Liquid, Fitted.Cost));
        return noFire & (cost > 1 + SpareCost / patched.Channels.Length) & (hypothesis.OverWater ? kelvin > ColdestMultilayerK : mayHoldDrops);

        T At(Field field) => T.Load(patched[field].AsSpan(slot));
        static T Of(ReadOnlySpan<T> fitted, Hypothesis of, Fitted what) => fitted[of.Index * Fields + (int)what];
    }

    private void Fit(Patch patch, Hypothesis hypothesis, int start, int count)
    {
        if (count == 0)
        {
            return;
        }

        fit.Enter(patch, hypothesis);
        chosen.AsSpan(count, T.Count).Fill(chosen[count - 1]);
        for (var first = 0; first < count; first += T.Count)
        {
            var slots = chosen.AsSpan(first, T.Count);
            var offset = slots[0] - start;
            if (offset % T.Count == 0 && slots[^1] - slots[0] == T.Count - 1 && first + T.Count <= count)
            {
                // A whole vector of neighbours needs no packing.
                pixels.Load(slots[0]);
                fit.Run(T.Load(rivals.AsSpan(offset)), FitsAt(offset)[(hypothesis.Index * Fields)..]);
            }
            else
            {
                FitPacked(hypothesis, start, slots);
            }
        }
    }

    private void FitPacked(Hypothesis hypothesis, int start, ReadOnlySpan<int> slots)
    {
        Span<float> rival = stackalloc float[T.Count];
        for (var lane = 0; lane < slots.Length; lane++)
        {
            rival[lane] = rivals[slots[lane] - start];
        }

        pixels.Gather(slots);
        fit.Run(T.Load(rival), results.Span);
        var lanes = MemoryMarshal.Cast<T, float>(results.Span[..(hypothesis.Cloud is null ? (int)Fitted.Kelvin : Fields)]);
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
