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
    /// <summary>Sunlight makes the model curve more, so by day a fit gets longer, and is given up later.</summary>
    private const int NightEvaluations = 6, DayEvaluations = 9;

    /// <summary>In the units of <see cref="StepLength"/>: a step whose gain is sure, one whose gain is all in doubt, and the longest taken.</summary>
    private const float ShortStep = 0.7f, LongStep = 3, LastStep = 1.2f;

    /// <summary>A lane has converged when less than this much χ² is in doubt. Its last step is then taken unchecked.</summary>
    private const float Converged = 1;

    /// <summary>A lane is given up when its foreseen weight is this far under a rival's, in the logarithm. Early foresight is poor.</summary>
    private static readonly float[] Hopeless = [1e6f, 100, 50, 36, 12, 6, 6, 6, 6];

    private readonly PixelLanes<T> pixels;
    private readonly ForwardModel<T> model;
    private readonly Prior<T> prior;
    private readonly Aligned<Search> search;
    private readonly int band12;

    private Patch patch = null!;
    private Hypothesis hypothesis = null!;
    private float logPrior, logSmallestUm;

    public HypothesisFit(PatchedBlock patched, PixelLanes<T> pixels, AlignedMemory memory)
    {
        (this.pixels, model, prior) = (pixels, new(patched, pixels, memory), new(pixels, memory));
        (search, band12) = (memory.Take<Search>(1), patched.Band(BandRole.Window12, 12));
    }

    public void Enter(Patch nextPatch, Hypothesis nextHypothesis)
    {
        (patch, hypothesis) = (nextPatch, nextHypothesis);
        (logPrior, logSmallestUm) = (MathF.Log(hypothesis.Prior), MathF.Log(CloudGrid.SmallestUm(hypothesis.Cloud ?? default)));
        model.Enter(patch, hypothesis);
        prior.Enter(patch, hypothesis);
    }

    /// <summary>Fits the pixels that are now loaded.</summary>
    /// <param name="rival">The greatest <see cref="Fitted.LogWeight"/> of the hypotheses fitted before.</param>
    /// <param name="results">Gets a value for each <see cref="Fitted"/>.</param>
    public void Run(T rival, Span<T> results)
    {
        ref var now = ref search.First;
        model.Prepare();
        prior.Prepare(ref now.State);

        // Weighing hypotheses needs a closer fit than describing a cloud does, and a cold pixel is ice beyond doubt.
        var care = hypothesis.Cloud is Particles.Drops or Particles.Mixed ? 3f : Lerp<T>(0.5f, 1.2f, Ramp(pixels[Field.WindowK], 235, 255));
        T moving = ~default(T), reach = LongStep, lastForeseen = 1e30f, foreseen, logWeight, length;
        for (var left = patch.Sun is null ? NightEvaluations : DayEvaluations; ; left--)
        {
            model.Evaluate(now.State);
            var departure = prior.Score(now.State, ref now.Scores, ref now.PerUnit);
            now.Equations.Solve(model.Rows, now.PerUnit, now.Scores, ref now.Step);

            // The gain of a short step is sure. Of a long one only half is counted, because the model curves.
            length = StepLength(now);
            var gain = T.Max(now.Equations.Gain, 0f);
            var doubtful = gain * Ramp(length * care, ShortStep, LongStep);
            foreseen = departure + now.Equations.Misfit - gain + 0.5f * doubtful;
            logWeight = logPrior - 0.5f * (foreseen + model.LogVariances + now.Equations.LogDeterminant);
            moving &= (doubtful > Converged) & (T.Fma(doubtful, 0.25f, logWeight) > rival - Hopeless[^left]);
            if (left == 1 || !T.Any(moving))
            {
                break;
            }

            // A step that did not help was too long, so the next is shorter.
            reach = T.Select(foreseen < lastForeseen + Converged, reach, reach * 0.5f);
            lastForeseen = foreseen;
            prior.Move(ref now.State, now.Step, moving & (reach / T.Max(length, reach)));
            if (hypothesis.Cloud is not null)
            {
                FollowValley(ref now.State, moving);
            }
        }

        results[(int)Fitted.Cost] = foreseen / model.Measurements;
        if (hypothesis.Cloud is not null)
        {
            Describe(now, LastStep / T.Max(length, LastStep), results);
            logWeight += hypothesis.LogChance(results[(int)Fitted.Kelvin], results[(int)Fitted.LogDepth], results[(int)Fitted.LogDiameter]);
        }

        results[(int)Fitted.LogWeight] = T.Select(logWeight > -1e30f, logWeight, -1e30f);
    }

    // In units over which the forward model is about linear.
    private T StepLength(in Search now)
    {
        var surface = T.Abs(now.Step[Unknown.Surface]) * (hypothesis.OverWater ? 0.3f : 0.05f);
        return T.Max(T.Max(T.Abs(now.Step[Unknown.Level]) * 0.4f, T.Abs(now.Step[Unknown.Depth]) * 2.5f), T.Max(T.Abs(now.Step[Unknown.Size]) * 0.55f, surface));
    }

    // The window band ties level to optical depth along a narrow, curved valley, which a straight step leaves. This steps back into it.
    private void FollowValley(ref SkyState<T> state, T moving)
    {
        const float LevelFreedom = 4, DepthFreedom = 1, Slack = 10;
        ref readonly var row = ref model.EvaluateWindow(state);
        T byLevel = row[Unknown.Level] * LevelFreedom, byDepth = row[Unknown.Depth] * DepthFreedom;
        var pull = moving & (row[Unknown.Value] / T.Fma(byLevel, row[Unknown.Level], T.Fma(byDepth, row[Unknown.Depth], Slack)));
        state[Unknown.Level] = prior.Confine(Unknown.Level, T.Fma(pull, byLevel, state[Unknown.Level]));
        state[Unknown.Depth] = prior.Confine(Unknown.Depth, state[Unknown.Depth] + Clamp<T>(pull * byDepth, -0.7f, 0.7f));
    }

    private void Describe(in Search now, T stepShare, Span<T> results)
    {
        var (levels, at) = (patch.Air.Levels, model.Cloud.Level.Fine);
        T logDepth = now.State[Unknown.Depth], logDiameter = T.Fma(now.State[Unknown.Size], CloudGrid.LogSizeStep, logSmallestUm), none = 0f;
        ref readonly Optic<T> through = ref model.Bands[patch.Window].Through, back = ref model.Bands[patch.Window].Back;
        now.Estimate(results[(int)Fitted.Kelvin..], model.Cloud.Kelvin, stepShare, 1f, levels.TemperatureK.Slope(at), none, none);
        now.Estimate(results[(int)Fitted.Height..], levels.HeightM.At(at), stepShare, none, levels.HeightM.Slope(at), none, none);
        now.Estimate(results[(int)Fitted.Pressure..], levels.PressureHpa.At(at), stepShare, none, levels.PressureHpa.Slope(at), none, none);
        now.Estimate(results[(int)Fitted.Emissivity..], 1f - through.Value - back.Value, stepShare, none, none, -through.ByDepth - back.ByDepth, -through.BySize - back.BySize);
        now.Estimate(results[(int)Fitted.LogDepth..], logDepth, stepShare, none, none, 1f, none);
        now.Estimate(results[(int)Fitted.LogDiameter..], logDiameter, stepShare, none, none, none, CloudGrid.LogSizeStep);
        now.Estimate(results[(int)Fitted.LogPath..], logDepth + logDiameter, stepShare, none, none, 1f, CloudGrid.LogSizeStep);
        Beta(now.State, out results[(int)Fitted.Beta], out results[(int)Fitted.BetaVariance]);
    }

    // The measured ratio, not the model's: only the cloud's level and the background come from the fit.
    private void Beta(in SkyState<T> state, out T beta, out T variance)
    {
        beta = variance = float.NaN;
        if (band12 >= 0 && band12 != patch.Window)
        {
            T window = SlantDepth(patch.Window, state, out var windowVariance), split = SlantDepth(band12, state, out var splitVariance);
            beta = T.Select((window > 0.05f) & (window < 3f) & (split > 0.02f) & (split < 5f), split / window, float.NaN);
            variance = (splitVariance + Square(beta) * windowVariance) / Square(window);
        }
    }

    // -ln(1 - ε), from the measurement. Where that has no meaning it is very large.
    private T SlantDepth(int b, in SkyState<T> state, out T variance)
    {
        ref readonly var band = ref model.Bands[b];
        var black = band.Levels.Black(model.Cloud.Level, state[Unknown.Air], state[Unknown.Moisture]);
        var through = (band.Measured - black) / (band.Below.Radiance - black);
        variance = band.Variance / Square(band.Measured - black);
        return -Log(T.Select(band.IsPresent & (through > 1e-4f) & (through < 2f), through, 1e-4f));
    }

    private struct Search
    {
        /// <summary>The point reached, and the step that the equations ask for.</summary>
        public SkyState<T> State, Step;

        /// <summary>The point in the prior's standard deviations, and their derivatives by the unknowns.</summary>
        public SkyState<T> Scores, PerUnit;

        public NormalEquations<T> Equations;

        /// <summary>Writes a quantity's value after a share of the last step, and then its variance, from its derivatives.</summary>
        public readonly void Estimate(Span<T> into, T value, T stepShare, T byAir, T byLevel, T byDepth, T bySize)
        {
            into[0] = T.Fma(byAir * Step[Unknown.Air] + byLevel * Step[Unknown.Level] + byDepth * Step[Unknown.Depth] + bySize * Step[Unknown.Size], stepShare, value);
            into[1] = Equations.Variance(byAir, byLevel, byDepth, bySize);
        }
    }
}
