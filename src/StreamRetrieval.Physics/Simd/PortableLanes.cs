using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace StreamRetrieval.Physics.Simd;

/// <summary>As many lanes as the runtime's portable vector has: eight with AVX2, four with SSE or on Arm.</summary>
internal readonly struct PortableLanes(Vector<float> v) : ILanes<PortableLanes>
{
    private readonly Vector<float> v = v;

    private Vector<int> Bits => v.As<float, int>();

    public static int Count => Vector<float>.Count;

    public static implicit operator PortableLanes(float value) => new(Vector.Create(value));
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a.v + b.v);
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a.v - b.v);
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a.v * b.v);
    public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a.v / b.v);
    public static PortableLanes operator -(PortableLanes a) => new(-a.v);
    public static PortableLanes operator <(PortableLanes a, PortableLanes b) => new(Vector.LessThan<float>(a.v, b.v));
    public static PortableLanes operator >(PortableLanes a, PortableLanes b) => new(Vector.GreaterThan<float>(a.v, b.v));
    public static PortableLanes operator <=(PortableLanes a, PortableLanes b) => new(Vector.LessThanOrEqual<float>(a.v, b.v));
    public static PortableLanes operator >=(PortableLanes a, PortableLanes b) => new(Vector.GreaterThanOrEqual<float>(a.v, b.v));
    public static PortableLanes operator &(PortableLanes a, PortableLanes b) => new(a.v & b.v);
    public static PortableLanes operator |(PortableLanes a, PortableLanes b) => new(a.v | b.v);
    public static PortableLanes operator ~(PortableLanes a) => new(~a.v);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Load(ReadOnlySpan<float> values) => new(Vector.Create(values));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Store(PortableLanes value, Span<float> destination) => value.v.CopyTo(destination);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Fma(PortableLanes a, PortableLanes b, PortableLanes c) => new(Vector.MultiplyAddEstimate(a.v, b.v, c.v));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Select(PortableLanes mask, PortableLanes whereSet, PortableLanes elsewhere)
        => new(Vector.ConditionalSelect(mask.v, whereSet.v, elsewhere.v));

    public static PortableLanes Min(PortableLanes a, PortableLanes b) => new(Vector.MinNative(a.v, b.v));
    public static PortableLanes Max(PortableLanes a, PortableLanes b) => new(Vector.MaxNative(a.v, b.v));
    public static PortableLanes Abs(PortableLanes a) => new(Vector.Abs(a.v));
    public static PortableLanes Sqrt(PortableLanes a) => new(Vector.SquareRoot(a.v));
    public static PortableLanes Floor(PortableLanes a) => new(Vector.Floor(a.v));
    public static bool Any(PortableLanes mask) => mask.Bits != Vector<int>.Zero;
    public static PortableLanes ToIntegerBits(PortableLanes a) => new(Vector.ConvertToInt32Native(a.v).As<int, float>());
    public static PortableLanes FromIntegerBits(PortableLanes a) => new(Vector.ConvertToSingle(a.Bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Lookup(in Row16 table, PortableLanes index)
        => Avx2.IsSupported && Count == 8 ? new(Permute16(in table[0], index.Bits.AsVector256()).AsVector()) : Gather(table, index);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static PortableLanes Lookup(in Row32 table, PortableLanes index)
    {
        if (!Avx2.IsSupported || Count != 8)
        {
            return Gather(table, index);
        }

        var at = index.Bits.AsVector256();
        return new(Avx.BlendVariable(Permute16(in table[0], at), Permute16(in table[16], at), (at << 27).AsSingle()).AsVector());
    }

    // A blend reads the sign bit, so the shift puts there the index bit that chooses between the halves.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<float> Permute16(ref readonly float table, Vector256<int> at) => Avx.BlendVariable(
        Avx2.PermuteVar8x32(Vector256.LoadUnsafe(in table), at),
        Avx2.PermuteVar8x32(Vector256.LoadUnsafe(in table, 8), at),
        (at << 28).AsSingle());

    // The index wraps, as it does in the permute instructions.
    private static PortableLanes Gather(ReadOnlySpan<float> table, PortableLanes index)
    {
        var at = index.Bits & new Vector<int>(table.Length - 1);
        if (Count == 4)
        {
            return new(Vector128.Create(table[at[0]], table[at[1]], table[at[2]], table[at[3]]).AsVector());
        }

        var result = Vector<float>.Zero;
        for (var lane = 0; lane < Count; lane++)
        {
            result = result.WithElement(lane, table[at[lane]]);
        }

        return new(result);
    }
}
