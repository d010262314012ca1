using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>What is believed of the unknowns before the measurement, as scores: standard deviations from the mean.</summary>
/// <remarks>A level's score is stretched towards both ends of its range, which makes all the levels within about equally likely.</remarks>
internal sealed class Prior<T>(PixelLanes<T> pixels, AlignedMemory memory)
    where T : unmanaged, ILanes<T>
{
    /// <summary>The c of the score u √(c / (1 - u²)), for u from -1 to 1. With this value a normal score makes u nearly uniform.</summary>
    private const float Softness = 0.55f;

    /// <summary>A level's score would be infinite at the ends of its range, so those lie this far outside the levels that may be taken.</summary>
    private const float Margin = 1.2f;

    /// <summary>Crystals have the hypothesis's median size at this temperature, and grow with warmth at a rate between those of Mitchell's two schemes.</summary>
    private const float IceSizeK = 230, IceGrowthPerK = 0.015f;

    private const float FarthestScore = 6, ThinnestDepth = 0.01f, ThickestDepth = 150;

    private readonly Aligned<Gaussians> gaussians = memory.Take<Gaussians>(1);

    private Patch patch = null!;
    private Hypothesis hypothesis = null!;
    private float medianSize;

    /// <summary>Sets what all of a patch's pixels share.</summary>
    public void Enter(Patch nextPatch, Hypothesis nextHypothesis)
    {
        (patch, hypothesis) = (nextPatch, nextHypothesis);
        for (var unknown = 0; unknown < Unknown.Count; unknown++)
        {
            Set(unknown, 0f, 1f);
        }

        gaussians.First.Most[Unknown.Emissivity] = 1.5f;
        if (hypothesis.Cloud is not { } particles)
        {
            SetRange(Unknown.Level, 0, 0);
            (gaussians.First.Least[Unknown.Size], gaussians.First.Most[Unknown.Size]) = (0f, 0f);
            return;
        }

        // The ranges are widened by the air's error, as the real air may be that much warmer or colder.
        var (air, marginK) = (patch.Air.Levels, patch.Air.Errors.TemperatureK);
        SetRange(Unknown.Level, air.LevelOf(hypothesis.Range.WarmestK + marginK), air.LevelOf(hypothesis.Range.ColdestK - marginK));
        SetRange(Unknown.Surface, 0, air.LevelOf(Hypothesis.ColdestLowerCloudK));
        Set(Unknown.Depth, MathF.Log(hypothesis.Depth.Median), hypothesis.Depth.LogSd);
        Set(Unknown.Size, medianSize = CloudGrid.SizeNode(particles, hypothesis.Diameter.Median), hypothesis.Diameter.LogSd / CloudGrid.LogSizeStep);
        ref var of = ref gaussians.First;
        (of.Least[Unknown.Depth], of.Most[Unknown.Depth]) = (MathF.Log(ThinnestDepth), MathF.Log(ThickestDepth));
        (of.Least[Unknown.Size], of.Most[Unknown.Size]) = (0f, CloudGrid.Sizes - 1);
    }

    /// <summary>Sets the rest for the pixels that are now loaded, and gives the state to start from.</summary>
    public void Prepare(ref SkyState<T> state)
    {
        Set(Unknown.Moisture, pixels[Field.Moisture], pixels[Field.MoistureSd]);
        Set(Unknown.Air, pixels[Field.AirK], pixels[Field.AirSd]);
        if (!hypothesis.OverWater)
        {
            Set(Unknown.Surface, pixels[Field.SkinK], pixels[Field.SkinSd]);
        }

        state = gaussians.First.Mean;
        if (hypothesis.Cloud is { } particles)
        {
            StartCloud(particles, ref state);
        }
    }

    /// <summary>The nearest value that the tables and the linear terms cover.</summary>
    public T Confine(int unknown, T value) => Clamp(value, gaussians.First.Least[unknown], gaussians.First.Most[unknown]);

    /// <summary>Moves a state by a share of a step, within what the tables and the linear terms cover.</summary>
    public void Move(ref SkyState<T> state, in SkyState<T> step, T share)
    {
        ref readonly var of = ref gaussians.First;
        for (var i = 0; i < Unknown.Count; i++)
        {
            state[i] = Clamp(T.Fma(step[i], share, state[i]), of.Least[i], of.Most[i]);
        }
    }

    /// <summary>Gives the sum of the squared scores.</summary>
    /// <param name="perUnit">Gets the derivative of each score by its unknown.</param>
    public T Score(in SkyState<T> state, ref SkyState<T> scores, ref SkyState<T> perUnit)
    {
        ref readonly var of = ref gaussians.First;
        T sum = 0f;
        for (var i = 0; i < Unknown.Count; i++)
        {
            T slope = of.PerUnit[i], score = (state[i] - of.Mean[i]) * slope;
            if (i == Unknown.Level || (i == Unknown.Surface && hypothesis.OverWater))
            {
                var inverse = 1f / (1f - score * score);
                var stretch = T.Sqrt(inverse * Softness);
                (score, slope) = (score * stretch, slope * stretch * inverse);
            }

            (scores[i], perUnit[i], sum) = (score, slope, PlusSquare(sum, score));
        }

        return sum;
    }

    // Ice starts from the two-channel closure. Water is usually thick, so it starts just above where it would be opaque.
    private void StartCloud(Particles particles, ref SkyState<T> state)
    {
        var level = particles == Particles.Ice ? T.Max(pixels[Field.IceLevel], pixels[Field.HighOpaqueLevel] + 0.1f) : pixels[Field.LowOpaqueLevel] + 0.4f;
        level = state[Unknown.Level] = Confine(Unknown.Level, hypothesis.OverWater ? level + 2f : level);

        if (particles == Particles.Ice)
        {
            var kelvin = Clamp<T>(patch.Air.Levels.TemperatureK.At(new Position<T>(level)), 200f, 260f);
            state[Unknown.Size] = gaussians.First.Mean[Unknown.Size] = T.Fma(kelvin - IceSizeK, IceGrowthPerK / CloudGrid.LogSizeStep, medianSize);
        }

        var window = patch.Air.Bands[patch.Window];
        var below = window.Planck.Radiance(pixels[Field.ClearWindowK], out _);
        if (hypothesis.OverWater)
        {
            state[Unknown.Surface] = T.Min(0.5f * pixels[Field.LowOpaqueLevel], state[Unknown.Surface]);
            below = window.Levels.Black(new Altitude<T>(state[Unknown.Surface]), pixels[Field.AirK], pixels[Field.Moisture]);
        }

        var contrast = window.Levels.Black(new Altitude<T>(level), pixels[Field.AirK], pixels[Field.Moisture]) - below;
        var emissivity = (pixels.Radiance(patch.Window) - below) * contrast / (Square(contrast) + 1e-6f);
        var depth = Log(1f - Clamp<T>(emissivity, 0.1f, 0.99f)) * (-2.1f / patch.Air.Secant);
        if (patch.Sun is not null && particles != Particles.Ice)
        {
            // The window cannot see how thick a thick cloud is, but by day the two-stream reflectance over the ground can.
            var brightness = (pixels[Field.Reflectance] - pixels[Field.Albedo]) / (1f - pixels[Field.Albedo]);
            brightness = T.Min(IsNumber(brightness) & brightness, 0.8f);
            depth = T.Max(depth, brightness / (1f - brightness) * CloudGrid.VisibleHalfDepth(particles));
        }

        state[Unknown.Depth] = RoughLog(depth);
    }

    private void Set(int unknown, T mean, T sd)
    {
        ref var of = ref gaussians.First;
        of.Mean[unknown] = mean;
        of.PerUnit[unknown] = 1f / sd;
        of.Least[unknown] = T.Fma(sd, -FarthestScore, mean);
        of.Most[unknown] = T.Fma(sd, FarthestScore, mean);
    }

    private void SetRange(int unknown, float lowest, float highest)
    {
        const float NarrowestSpan = 3;
        lowest = Math.Min(lowest, CloudLevels.Top - NarrowestSpan);
        highest = Math.Max(highest, lowest + NarrowestSpan);
        Set(unknown, (lowest + highest) / 2, (highest - lowest) / 2 + Margin);
        (gaussians.First.Least[unknown], gaussians.First.Most[unknown]) = (lowest, highest);
    }

    private struct Gaussians
    {
        public SkyState<T> Mean, PerUnit, Least, Most;
    }
}
