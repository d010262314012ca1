using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Simd;
using StreamRetrieval.Retrievals.Imager;
using static StreamRetrieval.Physics.Simd.LaneMath;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>Optimal estimation of one hypothesis for one vector of pixels, and its evidence by Laplace's approximation.</summary>
/// <remarks>A lane stops moving when it has converged, so its answer does not depend on which pixels share its vector.</remarks>
internal sealed class HypothesisFit<T>
    where T : unmanaged, ILanes<T>
{
    private const int MostEvaluations = 7;

    /// <summary>A lane has converged when its next step would lower χ² by less than this.</summary>
    private const float Converged = 0.4f;

    /// <summary>The longest step of a cloud's unknowns, in the prior's standard deviations.</summary>
    private const float LongestStep = 0.9f;

    private readonly PixelLanes<T> pixels;
    private readonly ForwardModel<T> model;
    private readonly Prior<T> prior;
    private readonly NormalEquations<T> equations = new();
    private readonly int bands, band12;

    private SkyState<T> scores, best, step, state, scale;
    private T measurements;

    public HypothesisFit(PatchedBlock patched, PixelLanes<T> pixels)
    {
        (this.pixels, model, prior) = (pixels, new(patched, pixels), new(pixels));
        (bands, band12) = (patched.Channels.Length, patched.Band(BandRole.Window12, 12));
    }

    /// <summary>Fits the pixels that are now loaded.</summary>
    /// <param name="results">Gets a value for each <see cref="Fitted"/>.</param>
    public void Run(Patch patch, Hypothesis hypothesis, Span<T> results)
    {
        model.Prepare(patch, hypothesis);
        prior.Prepare(patch, hypothesis, ref scores);
        T moving = ~default(T), leastCost = float.MaxValue, reach = LongestStep, cost, logVariances;
        for (var evaluation = 1; ; evaluation++)
        {
            prior.Unscore(scores, ref state, ref scale);
            model.Evaluate(state);
            logVariances = Whiten();
            equations.Solve(model.Rows.AsSpan(0, model.RowCount), scale, scores, ref step);
            cost = equations.Misfit;
            for (var i = 0; i < Unknown.Count; i++)
            {
                cost = T.Fma(scores[i], scores[i], cost);
            }

            moving &= equations.Gain > Converged;
            if (evaluation == MostEvaluations || !T.Any(moving))
            {
                break;
            }

            var improved = cost < leastCost;
            leastCost = T.Min(cost, leastCost);
            reach = T.Select(improved, reach, reach * 0.5f);
            Advance(moving, improved, reach, evaluation == MostEvaluations - 1);
        }

        // The step not taken is still the best guess of where the minimum lies, if it is a short one.
        var remaining = T.Min(equations.Gain, 1f);
        var logWeight = MathF.Log(hypothesis.Prior) - 0.5f * (cost - remaining + logVariances + equations.LogDeterminant);
        results[(int)Fitted.Cost] = cost / measurements;
        if (hypothesis.Cloud is { } particles)
        {
            logWeight += hypothesis.LogChanceAt(model.Cloud.Kelvin);
            Describe(patch, particles, remaining / T.Max(equations.Gain, 1e-6f), results);
        }

        results[(int)Fitted.LogWeight] = T.Select(logWeight > -1e30f, logWeight, -1e30f);
    }

    // Turns each row's radiance into its residual, and divides the row by its error. A missing measurement's row becomes zero.
    private T Whiten()
    {
        T logVariances = 0f, product = 1f, count = 0f;
        for (var band = 0; band < model.RowCount; band++)
        {
            ref var row = ref model.Rows[band];
            var measured = band < bands ? pixels.Radiance(band) : pixels[Field.Reflectance];
            var present = IsNumber(measured);
            var weight = present & (1f / T.Sqrt(model.Variances[band]));
            row[Unknown.Value] = present & (measured - row[Unknown.Value]);
            for (var i = 0; i <= Unknown.Value; i++)
            {
                row[i] *= weight;
            }

            // One logarithm serves four bands; more of them could leave the range of a float.
            (product, count) = (product * T.Select(present, weight, 1f), count + (present & 1f));
            if (band % 4 == 3 || band == model.RowCount - 1)
            {
                (logVariances, product) = (logVariances - 2f * Log(product), 1f);
            }
        }

        measurements = count;
        return logVariances;
    }

    // A lane that got worse goes halfway back to its best point, or all the way if this is the last chance.
    private void Advance(T moving, T improved, T reach, bool isLast)
    {
        var longest = T.Max(T.Max(T.Abs(step[Unknown.Level]), T.Abs(step[Unknown.Depth])), T.Abs(step[Unknown.Size]) * 0.7f);
        var share = reach / T.Max(longest, reach);
        for (var i = 0; i < Unknown.Count; i++)
        {
            best[i] = T.Select(improved, scores[i], best[i]);
            var onward = Clamp(T.Fma(step[i], share, scores[i]), prior.Least[i], prior.Most[i]);
            scores[i] = T.Select(moving, T.Select(improved, onward, isLast ? best[i] : (best[i] + scores[i]) * 0.5f), scores[i]);
        }
    }

    private void Describe(Patch patch, Particles particles, T stepShare, Span<T> results)
    {
        var (levels, at) = (patch.Air.Levels, model.Cloud.Level);
        T air = scale[Unknown.Air], level = scale[Unknown.Level], depth = scale[Unknown.Depth], size = scale[Unknown.Size], none = 0f;
        var emissivity = model.Emissivity(patch.Window);
        var logDiameter = T.Fma(state[Unknown.Size], CloudGrid.LogSizeStep, MathF.Log(CloudGrid.SmallestUm(particles)));
        var diameter = size * CloudGrid.LogSizeStep;
        Put(results, Fitted.Kelvin, model.Cloud.Kelvin, air, level * levels.TemperatureK.Slope(at), none, none);
        Put(results, Fitted.Height, levels.HeightM.At(at), none, level * levels.HeightM.Slope(at), none, none);
        Put(results, Fitted.Pressure, levels.PressureHpa.At(at), none, level * levels.PressureHpa.Slope(at), none, none);
        Put(results, Fitted.Emissivity, emissivity.Value, none, none, depth * emissivity.ByDepth, size * emissivity.BySize);
        Put(results, Fitted.LogDepth, state[Unknown.Depth], none, none, depth, none);
        Put(results, Fitted.LogDiameter, logDiameter, none, none, none, diameter);
        Put(results, Fitted.LogPath, state[Unknown.Depth] + logDiameter, none, none, depth, diameter);
        (results[(int)Fitted.Beta], results[(int)Fitted.BetaVariance]) = Beta(patch);

        void Put(Span<T> into, Fitted what, T value, T byAir, T byLevel, T byDepth, T bySize)
        {
            var change = byAir * step[Unknown.Air] + byLevel * step[Unknown.Level] + byDepth * step[Unknown.Depth] + bySize * step[Unknown.Size];
            into[(int)what] = T.Fma(change, stepShare, value);
            into[(int)what + 1] = equations.Variance(byAir, byLevel, byDepth, bySize);
        }
    }

    // The measured ratio, not the model's: only the cloud's level and the background come from the fit.
    private (T Beta, T Variance) Beta(Patch patch)
    {
        if (band12 < 0 || band12 == patch.Window)
        {
            return (float.NaN, float.NaN);
        }

        var (window, split) = (Path(patch.Window), Path(band12));
        var beta = split.Depth / window.Depth;
        var measurable = (window.Depth > 0.05f) & (window.Depth < 3f) & (split.Depth > 0.02f) & (split.Depth < 5f) & IsNumber(pixels.Radiance(band12));
        return (T.Select(measurable, beta, float.NaN), (split.Variance + Square(beta) * window.Variance) / Square(window.Depth));

        (T Depth, T Variance) Path(int band)
        {
            var black = patch.Air.Bands[band].Black(model.Cloud.Level, state[Unknown.Air], state[Unknown.Moisture]);
            var signal = pixels.Radiance(band) - black;
            var through = signal / (model.Below(band) - black);
            return (-Log(T.Select((through > 1e-4f) & (through < 2f), through, 1e-4f)), model.Variances[band] / Square(signal));
        }
    }
}
