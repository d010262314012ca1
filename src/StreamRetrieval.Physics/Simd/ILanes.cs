namespace StreamRetrieval.Physics.Simd;

/// <summary>One value for each of several pixels. A kernel is written once against this, and compiled for each vector width.</summary>
/// <remarks>A comparison gives a mask, all ones in the lanes where it holds, for <see cref="Select"/> and the bit operators.</remarks>
internal interface ILanes<T>
    where T : unmanaged, ILanes<T>
{
    static abstract int Count { get; }

    static abstract implicit operator T(float value);
    static abstract T operator +(T a, T b);
    static abstract T operator -(T a, T b);
    static abstract T operator *(T a, T b);
    static abstract T operator /(T a, T b);
    static abstract T operator -(T a);
    static abstract T operator <(T a, T b);
    static abstract T operator >(T a, T b);
    static abstract T operator <=(T a, T b);
    static abstract T operator >=(T a, T b);
    static abstract T operator &(T a, T b);
    static abstract T operator |(T a, T b);
    static abstract T operator ~(T a);

    static abstract T Load(ReadOnlySpan<float> values);
    static abstract void Store(T value, Span<float> destination);

    /// <summary>a × b + c, fused where the processor can.</summary>
    static abstract T Fma(T a, T b, T c);

    /// <summary>The smaller value. Processors differ on NaN, so kernels keep it out.</summary>
    static abstract T Min(T a, T b);
    static abstract T Max(T a, T b);
    static abstract T Abs(T a);
    static abstract T Sqrt(T a);
    static abstract T Floor(T a);
    static abstract T Select(T mask, T whereSet, T elsewhere);
    static abstract bool Any(T mask);

    /// <summary>Truncates to integers, and keeps their bits in the lanes.</summary>
    static abstract T ToIntegerBits(T a);

    /// <summary>Reads the lanes' bits as integers, and converts those.</summary>
    static abstract T FromIntegerBits(T a);

    /// <summary>Each lane's entry of a table that fits in registers. The index comes from <see cref="ToIntegerBits"/>.</summary>
    static abstract T Lookup(in Row16 table, T index);
    static abstract T Lookup(in Row32 table, T index);
}
