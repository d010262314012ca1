using System.Runtime.InteropServices;
using StreamRetrieval.Physics.Microwindows;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Scattering;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Retrievals.Ground;

/// <summary>What the fit of one hypothesis says.</summary>
/// <param name="Cost">χ² per window.</param>
/// <param name="Estimates">For each of <see cref="GroundProduct.Retrieved"/>. Empty for a clear sky.</param>
internal sealed record FittedSky(SkyGuess Guess, float LogWeight, float Cost, (float Value, float Variance)[] Estimates);

/// <summary>Optimal estimation of one spectrum under one hypothesis, and its evidence by Laplace's approximation.</summary>
/// <remarks>
/// Sixteen lanes hold the state and a small step of each unknown, so one pass of the model gives all its derivatives too.
/// Steps are in the prior's standard deviations.
/// </remarks>
internal sealed class SkyFit<T>(SiteAir air, WindowMeans measured, AlignedMemory memory)
    where T : unmanaged, ILanes<T>
{
    private const int Lanes = VectorWidth.MostLanes, N = (int)Overhead.Count, MostEvaluations = 14;
    private const float Nudge = 0.01f, Converged = 0.2f, LongestStep = 1.2f;

    // One standard deviation that windows do not share: relative, of the gases' emission and of the cloud's optical depth; and absolute.
    private const float GasError = 0.015f, DropError = 0.008f, IceError = 0.01f, FloorShare = 0.0012f;

    /// <summary>For each unknown, its value in each lane. Lane i has unknown i nudged, and the lanes from N on have the state itself.</summary>
    private readonly Aligned<float> trials = memory.Take<float>(N * Lanes);

    /// <summary>For each window, and then for the temperature and the emissivity, the same lanes.</summary>
    private readonly Aligned<float> outputs = memory.Take<float>((measured.Means.Length + 2) * Lanes);

    private readonly (float Mean, float Sd, float Least, float Most)[] prior = new (float, float, float, float)[N];
    private readonly float[] scores = new float[N], best = new float[N], step = new float[N], row = new float[Lanes], through = new float[measured.Means.Length];
    private readonly SmallLeastSquares equations = new(N);

    /// <param name="rival">The greatest log weight so far. A fit that cannot come near it is cut short.</param>
    public FittedSky Run(SkyGuess guess, float rival)
    {
        const float Hopeless = 15;
        Start(guess);
        var (leastCost, reach, _, _) = (float.MaxValue, LongestStep, 0f, 0f);
        float cost;
        float logWeight;
        for (var evaluation = 1; ; evaluation++)
        {
            Evaluate(guess);
            var logVariances = Linearise(guess);
            cost = equations.Misfit;
            var gain = equations.Solve(step);
            logWeight = MathF.Log(guess.Prior) - 0.5f * (cost + logVariances + equations.LogDeterminant);
            if (gain < Converged || evaluation == MostEvaluations || Math.Abs(cost - leastCost) < Converged / 2 || (evaluation > 3 && logWeight + gain / 2 < rival - Hopeless))
            {
                break;
            }

            // A step may cross the valley's wall and still be progress. Only one that is far worse is taken back.
            if (cost > 4 * leastCost + 30 || (cost > leastCost && evaluation == MostEvaluations - 1))
            {
                best.CopyTo(scores, 0);
                reach /= 2.5f;
                leastCost += Converged;
                continue;
            }

            reach *= cost > leastCost + Converged ? 0.6f : 1;
            if (cost < leastCost)
            {
                leastCost = cost;
                scores.CopyTo(best, 0);
            }

            Advance(reach);
        }

        return guess.Phase == Phase.Clear ? new(guess, logWeight, cost / through.Length, []) : Describe(guess, logWeight, cost / through.Length);
    }

    // The optical depth starts from the emissivity that the window nearest 11 µm would have at the expected height.
    private void Start(SkyGuess guess)
    {
        Array.Clear(scores);
        for (var i = 0; i < N; i++)
        {
            prior[i] = guess.Of((Overhead)i, air);
        }

        if (guess.Phase != Phase.Clear)
        {
            var (window, radiance, _) = measured.Means.MinBy(mean => Math.Abs(mean.Window.Index - Microwindow.Eleven.Index));
            var (sky, depth) = (air.Windows[window.Index], prior[(int)Overhead.LogDepth]);
            var black = sky.Black.Value[(int)MathF.Ceiling(SiteColumn.NodeAt(guess.BaseM + 100))];
            var emissivity = Math.Clamp((radiance - sky.Clear.Value) / Math.Max(black - sky.Clear.Value, 0.1f), 0.03f, 0.97f);
            scores[(int)Overhead.LogDepth] = (MathF.Log(-2.1f * MathF.Log(1 - emissivity)) - depth.Mean) / depth.Sd;
        }
    }

    private void Advance(float reach)
    {
        // The air, the vapour and the calibration act almost linearly, so only the cloud's steps are limited.
        var longest = Math.Max(reach, 2 * Math.Abs(step[(int)Overhead.LogDepth]));
        for (var i = (int)Overhead.BaseM; i < (int)Overhead.IceError; i++)
        {
            longest = Math.Max(longest, Math.Abs(step[i]));
        }

        for (var i = 0; i < N; i++)
        {
            var (mean, sd, least, most) = prior[i];
            scores[i] = sd == 0 ? 0 : Math.Clamp(scores[i] + step[i] * reach / longest, (least - mean) / sd, (most - mean) / sd);
        }
    }

    private void Evaluate(SkyGuess guess)
    {
        Span<float> all = trials.Span, into = outputs.Span;
        for (var i = 0; i < N; i++)
        {
            all.Slice(i * Lanes, Lanes).Fill(Math.Clamp(prior[i].Mean + scores[i] * prior[i].Sd, prior[i].Least, prior[i].Most));
            all[i * Lanes + i] += Nudge * prior[i].Sd;
        }

        Span<T> state = stackalloc T[N];
        for (var lane = 0; lane < Lanes; lane += T.Count)
        {
            for (var i = 0; i < N; i++)
            {
                state[i] = T.Load(all[(i * Lanes + lane)..]);
            }

            var model = new ZenithModel<T>(air, state, guess.HasDrops, guess.HasIce);
            T.Store(model.Kelvin, into[(through.Length * Lanes + lane)..]);
            for (var w = 0; w < through.Length; w++)
            {
                var window = measured.Means[w].Window;
                T.Store(model.Radiance(window, air.Windows[window.Index], measured.IsAeri), into[(w * Lanes + lane)..]);
                through[w] = MemoryMarshal.Cast<T, float>(new Span<T>(ref model.Transmissivity))[^1];
                if (w == 0 || window.Index <= Microwindow.Eleven.Index)
                {
                    T.Store(model.Emissivity, into[((through.Length + 1) * Lanes + lane)..]);
                }
            }
        }
    }

    // Fills the equations, and gives the sum of the logarithms of the windows' variances.
    private float Linearise(SkyGuess guess)
    {
        var logVariances = 0f;
        equations.Reset(scores);
        for (var w = 0; w < through.Length; w++)
        {
            var lanes = outputs.Span.Slice(w * Lanes, Lanes);
            var ((window, radiance, noise), modelled) = (measured.Means[w], lanes[N]);
            var sky = air.Windows[window.Index];

            // Where the gas alone is nearly opaque, or its lines are strong, its error is a share of the contrast that it leaves.
            var gas = Math.Min(sky.Clear.Value, Math.Abs(sky.Ambient - sky.Clear.Value)) * (window.LowCm1 is < 625 or > 2000 ? 3 : 1) * GasError * (0.3f + 0.7f * through[w]);
            var ringing = sky.LineShapeOffset * (measured.IsAeri ? 0.3f : 1) * through[w];
            var cloud = (lanes[(int)Overhead.LogDepth] - modelled) / Nudge * float.Lerp(DropError, IceError, trials.Span[(int)Overhead.IceShare * Lanes + N]);
            var variance = noise * noise + gas * gas + ringing * ringing + cloud * cloud + FloorShare * sky.Ambient * FloorShare * sky.Ambient;
            var weight = 1 / MathF.Sqrt(variance);
            for (var i = 0; i < N; i++)
            {
                row[i] = (lanes[i] - modelled) * (weight / Nudge);
            }

            row[N] = (radiance - modelled) * weight;
            equations.Add(row);
            logVariances += MathF.Log(variance);
        }

        // An unknown at its bound is held there for as long as the measurement pushes outward.
        for (var i = 0; i < N; i++)
        {
            var (value, push) = (trials.Span[i * Lanes + N], equations.Gradient(i));
            if (guess.Phase != Phase.Clear && ((push < 0 && value <= prior[i].Least + 1e-4f) || (push > 0 && value >= prior[i].Most - 1e-4f)))
            {
                equations.Hold(i);
            }
        }

        return logVariances;
    }

    private FittedSky Describe(SkyGuess guess, float logWeight, float cost)
    {
        // Each product in every lane, so that its derivatives come as the radiances' did.
        Span<float> products = stackalloc float[GroundProduct.Retrieved.Length * Lanes];
        for (var lane = 0; lane <= N; lane++)
        {
            float At(Overhead unknown) => trials.Span[(int)unknown * Lanes + lane];
            var (depth, share) = (MathF.Exp(At(Overhead.LogDepth)), At(Overhead.IceShare));
            var (dropUm, iceUm) = (CloudGrid.DiameterUm(Particles.Drops, At(Overhead.DropSize)), CloudGrid.DiameterUm(Particles.Ice, At(Overhead.IceSize)));
            ReadOnlySpan<float> values =
            [
                At(Overhead.BaseM), outputs.Span[through.Length * Lanes + lane], outputs.Span[(through.Length + 1) * Lanes + lane], depth, depth * (1 - share), depth * share,
                dropUm, iceUm, Density.WaterGCm3 * dropUm * depth * (1 - share) / 3, Density.IceGCm3 * iceUm * depth * share / 3,
            ];
            for (var product = 0; product < values.Length; product++)
            {
                products[product * Lanes + lane] = values[product];
            }
        }

        var estimates = new (float Value, float Variance)[GroundProduct.Retrieved.Length];
        for (var product = 0; product < estimates.Length; product++)
        {
            var lanes = products.Slice(product * Lanes, Lanes);
            for (var i = 0; i < N; i++)
            {
                row[i] = (lanes[i] - lanes[N]) / Nudge;
            }

            estimates[product] = (lanes[N], equations.Variance(row));
        }

        // The fit has one offset for all the air, and the lowest layers pin it. Only a black cloud shows the temperature higher up.
        const float DecouplesOverM = 1000;
        var unseenK = air.AloftSd * (1 - MathF.Exp(-Of(GroundProduct.CloudBase) / DecouplesOverM)) * (1 - MathF.Pow(Of(Quantities.Emissivity), 4));
        estimates[Array.IndexOf(GroundProduct.Retrieved, Quantities.Temperature)].Variance += unseenK * unseenK;
        return new(guess, logWeight + guess.LogChance(Of(Quantities.Temperature), Of(GroundProduct.LiquidDiameter)), cost, estimates);

        float Of(Quantity quantity) => estimates[Array.IndexOf(GroundProduct.Retrieved, quantity)].Value;
    }
}
