using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>One Gauss-Newton step of optimal estimation, for measurements that have been divided by their errors.</summary>
/// <remarks>
/// It factors KᵀK + the prior's precision as L D Lᵀ, in blocks of four, which is what fits in registers: first the unknowns of the
/// ground and the air, then those of the cloud. The gradient rides along as the cloud block's fourth row.
/// </remarks>
internal struct NormalEquations<T>
    where T : unmanaged, ILanes<T>
{
    private Symmetric<T> setting, cloud;

    /// <summary>The lower left block, a row for each of the cloud's unknowns and one for the gradient.</summary>
    private Four<T> level, depth, size, gradient;

    /// <summary>The sum of the squared residuals.</summary>
    public T Misfit;

    /// <summary>By how much the step should lower χ². It is small once the fit has converged.</summary>
    public T Gain;

    /// <summary>Twice the logarithm of how many times the measurement has narrowed the prior's volume.</summary>
    public T LogDeterminant;

    /// <param name="rows">Each measurement's derivatives and residual.</param>
    /// <param name="perUnit">The prior's standard deviations in one unit of each unknown.</param>
    /// <param name="scores">How many of them each unknown now lies from the prior's mean.</param>
    /// <param name="step">Gets the step, in the unknowns' own units.</param>
    public void Solve(ReadOnlySpan<SkyState<T>> rows, in SkyState<T> perUnit, in SkyState<T> scores, ref SkyState<T> step)
    {
        var halves = MemoryMarshal.Cast<SkyState<T>, SkyHalves<T>>(rows);
        ref readonly SkyHalves<T> precision = ref Split(perUnit), from = ref Split(scores);
        SumSquares(halves, precision);
        SumCrossProducts(halves);
        Misfit = cloud.DD;
        AddPull(precision, from);
        Eliminate();
        Gain = Misfit - cloud.DD;
        Substitute(ref Split(step));

        T settingPrior = precision.Setting.A * precision.Setting.B * precision.Setting.C * precision.Setting.D;
        T cloudPrior = precision.Cloud.A * precision.Cloud.B * precision.Cloud.C;
        LogDeterminant = -LaneMath.Log(T.Max(
            setting.AA * setting.BB * setting.CC * setting.DD * settingPrior * settingPrior * (cloud.AA * cloud.BB * cloud.CC * cloudPrior * cloudPrior), 1e-35f));
    }

    /// <summary>The posterior variance of a quantity that has these derivatives by the air, the level, the depth and the size.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Variance(T byAir, T byLevel, T byDepth, T bySize)
    {
        byLevel -= level.D * byAir;
        byDepth -= depth.D * byAir + cloud.BA * byLevel;
        bySize -= size.D * byAir + cloud.CA * byLevel + cloud.CB * byDepth;
        return byAir * byAir * setting.DD + byLevel * byLevel * cloud.AA + byDepth * byDepth * cloud.BB + bySize * bySize * cloud.CC;
    }

    private static ref SkyHalves<T> Split(in SkyState<T> state) => ref Unsafe.As<SkyState<T>, SkyHalves<T>>(ref Unsafe.AsRef(in state));

    private void SumSquares(ReadOnlySpan<SkyHalves<T>> rows, in SkyHalves<T> precision)
    {
        Symmetric<T> upper = Symmetric<T>.Diagonal(precision.Setting), lower = Symmetric<T>.Diagonal(precision.Cloud);
        foreach (ref readonly var row in rows)
        {
            upper.AddSquare(row.Setting);
            lower.AddSquare(row.Cloud);
        }

        (setting, cloud) = (upper, lower);
    }

    private void SumCrossProducts(ReadOnlySpan<SkyHalves<T>> rows)
    {
        Four<T> a = default, b = default, c = default, d = default;
        foreach (ref readonly var row in rows)
        {
            var of = row.Setting;
            a.AddScaled(of, row.Cloud.A);
            b.AddScaled(of, row.Cloud.B);
            c.AddScaled(of, row.Cloud.C);
            d.AddScaled(of, row.Cloud.D);
        }

        level = a;
        depth = b;
        size = c;
        gradient = d;
    }

    // The prior pulls each unknown back towards its mean.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void AddPull(in SkyHalves<T> precision, in SkyHalves<T> scores)
    {
        gradient.A -= precision.Setting.A * scores.Setting.A;
        gradient.B -= precision.Setting.B * scores.Setting.B;
        gradient.C -= precision.Setting.C * scores.Setting.C;
        gradient.D -= precision.Setting.D * scores.Setting.D;
        cloud.DA -= precision.Cloud.A * scores.Cloud.A;
        cloud.DB -= precision.Cloud.B * scores.Cloud.B;
        cloud.DC -= precision.Cloud.C * scores.Cloud.C;
    }

    private void Eliminate()
    {
        setting.Factor();
        setting.DD = 1f / setting.DD;
        var a = setting.Forward(ref level);
        var b = setting.Forward(ref depth);
        var c = setting.Forward(ref size);
        var d = setting.Forward(ref gradient);
        cloud.AA -= a.Dot(level);
        cloud.BA -= b.Dot(level);
        cloud.BB -= b.Dot(depth);
        cloud.CA -= c.Dot(level);
        cloud.CB -= c.Dot(depth);
        cloud.CC -= c.Dot(size);
        cloud.DA -= d.Dot(level);
        cloud.DB -= d.Dot(depth);
        cloud.DC -= d.Dot(size);
        cloud.DD -= d.Dot(gradient);
        cloud.Factor();
    }

    private readonly void Substitute(ref SkyHalves<T> step)
    {
        var c = step.Cloud.C = cloud.DC;
        var b = step.Cloud.B = cloud.DB - cloud.CB * c;
        var a = step.Cloud.A = cloud.DA - cloud.CA * c - cloud.BA * b;
        var rest = gradient;
        rest.AddScaled(size, -c);
        rest.AddScaled(depth, -b);
        rest.AddScaled(level, -a);
        step.Setting = setting.Backward(rest);
    }
}
