using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace StreamRetrieval.Physics.Simd;

/// <summary>Sixteen lanes in AVX-512 registers, which <see cref="System.Numerics.Vector{T}"/> does not use by default.</summary>
internal readonly struct Lanes512(Vector512<float> v) : ILanes<Lanes512>
{
    private readonly Vector512<float> v = v;

    private Vector512<int> Bits => v.AsInt32();

    public static int Count => Vector512<float>.Count;

    public static implicit operator Lanes512(float value) => new(Vector512.Create(value));
    public static Lanes512 operator +(Lanes512 a, Lanes512 b) => new(a.v + b.v);
    public static Lanes512 operator -(Lanes512 a, Lanes512 b) => new(a.v - b.v);
    public static Lanes512 operator *(Lanes512 a, Lanes512 b) => new(a.v * b.v);
    public static Lanes512 operator /(Lanes512 a, Lanes512 b) => new(a.v / b.v);
    public static Lanes512 operator -(Lanes512 a) => new(-a.v);
    public static Lanes512 operator <(Lanes512 a, Lanes512 b) => new(Vector512.LessThan<float>(a.v, b.v));
    public static Lanes512 operator >(Lanes512 a, Lanes512 b) => new(Vector512.GreaterThan<float>(a.v, b.v));
    public static Lanes512 operator <=(Lanes512 a, Lanes512 b) => new(Vector512.LessThanOrEqual<float>(a.v, b.v));
    public static Lanes512 operator >=(Lanes512 a, Lanes512 b) => new(Vector512.GreaterThanOrEqual<float>(a.v, b.v));
    public static Lanes512 operator &(Lanes512 a, Lanes512 b) => new(a.v & b.v);
    public static Lanes512 operator |(Lanes512 a, Lanes512 b) => new(a.v | b.v);
    public static Lanes512 operator ~(Lanes512 a) => new(~a.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Load(ReadOnlySpan<float> values) => new(Vector512.Create(values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(Lanes512 value, Span<float> destination) => value.v.CopyTo(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Fma(Lanes512 a, Lanes512 b, Lanes512 c) => new(Vector512.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Select(Lanes512 mask, Lanes512 whereSet, Lanes512 elsewhere)
        => new(Vector512.ConditionalSelect(mask.v, whereSet.v, elsewhere.v));

    public static Lanes512 Min(Lanes512 a, Lanes512 b) => new(Vector512.MinNative(a.v, b.v));
    public static Lanes512 Max(Lanes512 a, Lanes512 b) => new(Vector512.MaxNative(a.v, b.v));
    public static Lanes512 Abs(Lanes512 a) => new(Vector512.Abs(a.v));
    public static Lanes512 Sqrt(Lanes512 a) => new(Vector512.Sqrt(a.v));
    public static Lanes512 Floor(Lanes512 a) => new(Vector512.Floor(a.v));
    public static bool Any(Lanes512 mask) => mask.Bits != Vector512<int>.Zero;
    public static Lanes512 ToIntegerBits(Lanes512 a) => new(Vector512.ConvertToInt32Native(a.v).As<int, float>());
    public static Lanes512 FromIntegerBits(Lanes512 a) => new(Vector512.ConvertToSingle(a.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Lookup(in Row16 table, Lanes512 index)
        => new(Avx512F.PermuteVar16x32(Unsafe.As<Row16, Vector512<float>>(ref Unsafe.AsRef(in table)), index.v.AsInt32()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes512 Lookup(in Row32 table, Lanes512 index)
        => new(Avx512F.PermuteVar16x32x2(
            Unsafe.As<Row32, Vector512<float>>(ref Unsafe.AsRef(in table)),
            index.v.AsInt32(),
            Unsafe.Add(ref Unsafe.As<Row32, Vector512<float>>(ref Unsafe.AsRef(in table)), 1)));
}
