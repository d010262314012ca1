using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Retrievals.BestEstimate;

/// <summary>One Gauss-Newton step of optimal estimation, in units in which the prior and the measurement errors are both the identity.</summary>
/// <remarks>It factors I + KᵀK as L D Lᵀ. The gradient rides along as an eighth row, which makes the forward substitution part of that.</remarks>
internal sealed class NormalEquations<T>
    where T : unmanaged, ILanes<T>
{
    private const int N = Unknown.Count;

    private Square lower;
    private SkyState<T> inversePivots;

    /// <summary>The sum of the squared residuals.</summary>
    public T Misfit { get; private set; }

    /// <summary>By how much the step should lower the cost. It is small once the fit has converged.</summary>
    public T Gain { get; private set; }

    /// <summary>The determinant of I + KᵀK: how many times the measurement has narrowed the prior's volume, squared.</summary>
    public T LogDeterminant => -LaneMath.Log(inversePivots[0] * inversePivots[1] * inversePivots[2] * inversePivots[3])
        - LaneMath.Log(inversePivots[4] * inversePivots[5] * inversePivots[6]);

    /// <param name="rows">Each measurement's derivatives and residual, over its error.</param>
    /// <param name="scale">What turns each derivative into one by the prior's standard deviation.</param>
    /// <param name="state">In standard deviations from the prior's mean.</param>
    public void Solve(ReadOnlySpan<SkyState<T>> rows, in SkyState<T> scale, in SkyState<T> state, ref SkyState<T> step)
    {
        for (var i = 0; i <= N; i += 2)
        {
            for (var j = 0; j <= i; j += 4)
            {
                SumProducts(rows, scale, i, j);
            }
        }

        ref var gradient = ref lower[N];
        Misfit = gradient[N];
        for (var i = 0; i < N; i++)
        {
            lower[i][i] += 1f;
            gradient[i] -= state[i];
        }

        Factor();
        Gain = Misfit - gradient[N];
        for (var i = N - 1; i >= 0; i--)
        {
            var sum = gradient[i];
            for (var j = i + 1; j < N; j++)
            {
                sum -= lower[j][i] * step[j];
            }

            step[i] = sum;
        }
    }

    /// <summary>The posterior variance of a quantity that has these derivatives by the air, the level, the depth and the size.</summary>
    public T Variance(T byAir, T byLevel, T byDepth, T bySize)
    {
        byLevel -= lower[Unknown.Level][Unknown.Air] * byAir;
        byDepth -= lower[Unknown.Depth][Unknown.Air] * byAir + lower[Unknown.Depth][Unknown.Level] * byLevel;
        bySize -= lower[Unknown.Size][Unknown.Air] * byAir + lower[Unknown.Size][Unknown.Level] * byLevel + lower[Unknown.Size][Unknown.Depth] * byDepth;
        return byAir * byAir * inversePivots[Unknown.Air] + byLevel * byLevel * inversePivots[Unknown.Level]
            + byDepth * byDepth * inversePivots[Unknown.Depth] + bySize * bySize * inversePivots[Unknown.Size];
    }

    // Two rows by four columns at a time, which is as many sums as stay in registers with AVX2.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SumProducts(ReadOnlySpan<SkyState<T>> rows, in SkyState<T> scale, int i, int j)
    {
        T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        foreach (ref readonly var row in rows)
        {
            T a = row[i], b = row[i + 1], c0 = row[j], c1 = row[j + 1], c2 = row[j + 2], c3 = row[j + 3];
            (a0, a1, a2, a3) = (T.Fma(a, c0, a0), T.Fma(a, c1, a1), T.Fma(a, c2, a2), T.Fma(a, c3, a3));
            (b0, b1, b2, b3) = (T.Fma(b, c0, b0), T.Fma(b, c1, b1), T.Fma(b, c2, b2), T.Fma(b, c3, b3));
        }

        T upper = scale[i], under = scale[i + 1], s0 = scale[j], s1 = scale[j + 1], s2 = scale[j + 2], s3 = scale[j + 3];
        ref SkyState<T> first = ref lower[i], second = ref lower[i + 1];
        (first[j], first[j + 1], first[j + 2], first[j + 3]) = (a0 * upper * s0, a1 * upper * s1, a2 * upper * s2, a3 * upper * s3);
        (second[j], second[j + 1], second[j + 2], second[j + 3]) = (b0 * under * s0, b1 * under * s1, b2 * under * s2, b3 * under * s3);
    }

    private void Factor()
    {
        for (var k = 0; k < N; k++)
        {
            // The prior makes every pivot at least 1. Only rounding can say otherwise.
            var inverse = inversePivots[k] = 1f / T.Max(lower[k][k], 1f);
            for (var i = N; i > k; i--)
            {
                ref var row = ref lower[i];
                var factor = row[k] * inverse;
                for (var j = k + 1; j <= i; j++)
                {
                    row[j] -= factor * lower[j][k];
                }

                row[k] = factor;
            }
        }
    }

    [InlineArray(N + 1)]
    private struct Square
    {
        private SkyState<T> first;
    }
}
