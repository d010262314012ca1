using System.Runtime.CompilerServices;

namespace StreamRetrieval.Physics.Simd;

/// <summary>Elementary functions on lanes, good to a few parts in a million, and the same arithmetic at every width.</summary>
internal static class LaneMath
{
    private const float Ln2 = 0.69314718f;

    // A float's bits, read as an integer, are (exponent + 127) × 2^23 + mantissa.
    private const float ExponentUnit = 1 << 23;
    private const float ExponentBias = 127;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Clamp<T>(T x, T low, T high)
        where T : unmanaged, ILanes<T> => T.Min(T.Max(x, low), high);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Square<T>(T x)
        where T : unmanaged, ILanes<T> => x * x;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T PlusSquare<T>(T sum, T x)
        where T : unmanaged, ILanes<T> => T.Fma(x, x, sum);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Lerp<T>(T from, T to, T share)
        where T : unmanaged, ILanes<T> => T.Fma(to - from, share, from);

    /// <summary>Rises from 0 at <paramref name="zero"/> to 1 at <paramref name="one"/>, and holds both ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Ramp<T>(T x, float zero, float one)
        where T : unmanaged, ILanes<T> => Clamp<T>((x - zero) * (1 / (one - zero)), 0f, 1f);

    /// <summary>A mask of the lanes that are not NaN.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T IsNumber<T>(T x)
        where T : unmanaged, ILanes<T> => x >= float.NegativeInfinity;

    /// <summary>The argument is held within ±40, which keeps products of results clear of slow denormal numbers.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Exp<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        x = T.Min(T.Max(x, -40f), 40f);
        var whole = T.Floor(T.Fma(x, 1 / Ln2, 0.5f));
        var r = T.Fma(whole, -Ln2, x);
        var series = T.Fma(T.Fma(T.Fma(T.Fma(T.Fma(r, 1 / 120f, 0.04187f), r, 1 / 6f), r, 0.499995f), r, 1f), r, 1f);
        return series * T.ToIntegerBits(T.Fma(whole, ExponentUnit, ExponentBias * ExponentUnit));
    }

    /// <summary>The natural logarithm of a positive number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Log<T>(T x)
        where T : unmanaged, ILanes<T>
    {
        // Split off the nearest power of two, and sum the series of 2 artanh((x - power) / (x + power)).
        var biased = T.Floor(T.Fma(T.FromIntegerBits(x), 1 / ExponentUnit, 0.585f));
        var power = T.ToIntegerBits(biased * ExponentUnit);
        var s = (x - power) / (x + power);
        var s2 = s * s;
        return T.Fma(biased - ExponentBias, Ln2, s * T.Fma(T.Fma(T.Fma(s2, 2 / 7f, 2 / 5f), s2, 2 / 3f), s2, 2f));
    }

    /// <summary>The natural logarithm to within 0.03, straight from the bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T RoughLog<T>(T x)
        where T : unmanaged, ILanes<T> => T.Fma(T.FromIntegerBits(x), Ln2 / ExponentUnit, 0.03f - ExponentBias * Ln2);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Logistic<T>(T x)
        where T : unmanaged, ILanes<T> => 1f / (1f + Exp(-x));

    /// <summary>The cosine of an angle of -180 to 180 degrees.</summary>
    public static T CosDegrees<T>(T degrees)
        where T : unmanaged, ILanes<T>
    {
        var x = (90f - T.Abs(degrees)) * (MathF.PI / 180);
        var x2 = x * x;
        return x * T.Fma(T.Fma(T.Fma(T.Fma(x2, 2.6e-6f, -1.98068e-4f), x2, 8.333021e-3f), x2, -0.16666657f), x2, 1f);
    }

    /// <summary>The angle of the point (x, y), from -180 to 180 degrees.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static T Atan2Degrees<T>(T y, T x)
        where T : unmanaged, ILanes<T>
    {
        T across = T.Abs(x), up = T.Abs(y);
        var t = T.Min(across, up) / T.Max(T.Max(across, up), 1e-30f);

        // Halving the angle leaves a tangent under 0.42, for which the series is short.
        t /= 1f + T.Sqrt(T.Fma(t, t, 1f));
        var t2 = t * t;
        var tail = T.Fma(T.Fma(T.Fma(t2, 1 / 15f, -1 / 11f), t2, 1 / 9f), t2, -1 / 7f);
        var angle = t * T.Fma(T.Fma(T.Fma(tail, t2, 1 / 5f), t2, -1 / 3f), t2, 1f) * (360 / MathF.PI);
        angle = T.Select(up > across, 90f - angle, angle);
        angle = T.Select(x < 0f, 180f - angle, angle);
        return T.Select(y < 0f, -angle, angle);
    }
}
