using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.ClearSky;
using StreamRetrieval.Retrievals.Imager;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>Turns scores, each a standard normal variable before the measurement, into the unknowns of the forward model.</summary>
/// <remarks>A level goes through a logistic curve, which spreads it almost evenly over its range and never lets it out.</remarks>
internal sealed class Prior<T>(PixelLanes<T> pixels)
    where T : unmanaged, ILanes<T>
{
    /// <summary>With this gain the logistic curve is close to the normal distribution function.</summary>
    private const float Gain = 1.7f;

    private const float ThinnestDepth = 0.01f, ThickestDepth = 150;

    private SkyState<T> mean, sd;
    private (float Lowest, float Span) levels, lowerLevels;
    private Hypothesis hypothesis = Hypothesis.Clear;

    /// <summary>The bounds of the scores, outside which the tables or the linear terms end.</summary>
    public SkyState<T> Least, Most;

    /// <summary>Sets the prior for the pixels that are now loaded, and gives the scores to start from.</summary>
    public void Prepare(Patch patch, Hypothesis of, ref SkyState<T> scores)
    {
        (hypothesis, scores) = (of, default);
        (mean[Unknown.Surface], sd[Unknown.Surface]) = (pixels[Field.SkinK], pixels[Field.SkinSd]);
        (mean[Unknown.Emissivity], sd[Unknown.Emissivity]) = (0f, 1f);
        (mean[Unknown.Moisture], sd[Unknown.Moisture]) = (pixels[Field.Moisture], pixels[Field.MoistureSd]);
        (mean[Unknown.Air], sd[Unknown.Air]) = (pixels[Field.AirK], pixels[Field.AirSd]);
        for (var i = 0; i < Unknown.Count; i++)
        {
            (Least[i], Most[i]) = (-6f, 6f);
        }

        Most[Unknown.Emissivity] = 2f;
        if (of.Cloud is { } particles)
        {
            PrepareCloud(patch, particles, ref scores);
        }
    }

    /// <param name="scale">The derivative of each unknown by its score.</param>
    public void Unscore(in SkyState<T> scores, ref SkyState<T> state, ref SkyState<T> scale)
    {
        for (var i = 0; i < Unknown.Count; i++)
        {
            (state[i], scale[i]) = (T.Fma(scores[i], sd[i], mean[i]), sd[i]);
        }

        scale[Unknown.Value] = 1f;
        state[Unknown.Size] = Clamp<T>(state[Unknown.Size], 0f, CloudGrid.Sizes - 1);
        (state[Unknown.Level], scale[Unknown.Level]) = Spread(scores[Unknown.Level], levels);
        if (hypothesis.OverWater)
        {
            (state[Unknown.Surface], scale[Unknown.Surface]) = Spread(scores[Unknown.Surface], lowerLevels);
        }
    }

    private void PrepareCloud(Patch patch, Particles particles, ref SkyState<T> scores)
    {
        // The ranges are widened by the air's error, as the real air may be that much warmer or colder.
        var (air, margin) = (patch.Air.Levels, patch.Air.Errors.TemperatureK);
        levels = Between(air.LevelOf(hypothesis.Range.WarmestK + margin), air.LevelOf(hypothesis.Range.ColdestK - margin));
        lowerLevels = Between(0, air.LevelOf(Hypothesis.ColdestLowerCloudK));
        (mean[Unknown.Depth], sd[Unknown.Depth]) = (MathF.Log(hypothesis.Depth.Median), hypothesis.Depth.LogSd);
        (mean[Unknown.Size], sd[Unknown.Size]) = (CloudGrid.SizeNode(particles, hypothesis.Diameter.Median), hypothesis.Diameter.LogSd / CloudGrid.LogSizeStep);
        (Least[Unknown.Depth], Most[Unknown.Depth]) = (Score(Unknown.Depth, MathF.Log(ThinnestDepth)), Score(Unknown.Depth, MathF.Log(ThickestDepth)));
        (Least[Unknown.Size], Most[Unknown.Size]) = (Score(Unknown.Size, 0f), Score(Unknown.Size, CloudGrid.Sizes - 1));

        // Ice starts from the two-channel closure. Water is usually thick, so it starts just above where it would be opaque.
        var level = particles == Particles.Ice ? T.Max(pixels[Field.IceLevel], pixels[Field.HighOpaqueLevel] + 0.3f) : pixels[Field.LowOpaqueLevel] + 0.7f;
        scores[Unknown.Level] = Gather(hypothesis.OverWater ? level + 2f : level, levels);
        level = Spread(scores[Unknown.Level], levels).Value;

        var window = patch.Air.Bands[patch.Window];
        var below = window.Planck.Radiance(pixels[Field.ClearWindowK], out _);
        if (hypothesis.OverWater)
        {
            scores[Unknown.Surface] = Gather(T.Min(0.5f * pixels[Field.LowOpaqueLevel], 0.5f * lowerLevels.Span), lowerLevels);
            below = window.Black(new(Spread(scores[Unknown.Surface], lowerLevels).Value), pixels[Field.AirK], pixels[Field.Moisture]);
        }

        var contrast = window.Black(new(level), pixels[Field.AirK], pixels[Field.Moisture]) - below;
        var emissivity = (pixels.Radiance(patch.Window) - below) * contrast / (Square(contrast) + 1e-6f);
        scores[Unknown.Depth] = Score(Unknown.Depth, Log(Log(1f - Clamp<T>(emissivity, 0.1f, 0.98f)) * (-2 / patch.Air.Secant)));
    }

    private T Score(int unknown, T value) => (value - mean[unknown]) / sd[unknown];

    private static (float Lowest, float Span) Between(float lowest, float highest)
    {
        const float NarrowestSpan = 3;
        lowest = Math.Min(lowest, CloudLevels.Top - NarrowestSpan);
        return (lowest, Math.Max(highest - lowest, NarrowestSpan));
    }

    private static (T Value, T Slope) Spread(T score, (float Lowest, float Span) range)
    {
        var share = Logistic(score * Gain);
        return (T.Fma(share, range.Span, range.Lowest), share * (1f - share) * (Gain * range.Span));
    }

    private static T Gather(T level, (float Lowest, float Span) range)
    {
        var share = Clamp<T>((level - range.Lowest) / range.Span, 0.04f, 0.96f);
        return Log(share / (1f - share)) / Gain;
    }
}
