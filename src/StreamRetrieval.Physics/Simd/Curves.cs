using System.Runtime.CompilerServices;

namespace StreamRetrieval.Physics.Simd;

/// <summary>A table that fits one AVX-512 register, so that a look-up is one permute and not a gather.</summary>
[InlineArray(16)]
internal struct Row16
{
    private float first;
}

/// <summary>A table that fits two AVX-512 registers.</summary>
[InlineArray(32)]
internal struct Row32
{
    private float first;
}

/// <summary>A place between the nodes of a curve, for each lane.</summary>
internal readonly struct Position<T>
    where T : unmanaged, ILanes<T>
{
    public readonly T Index;
    public readonly T Fraction;

    /// <param name="node">A fractional node number, within the curve.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Position(T node)
    {
        var whole = T.Floor(node);
        Index = T.ToIntegerBits(whole);
        Fraction = node - whole;
    }
}

/// <summary>A piecewise-linear function on 16 nodes.</summary>
internal struct Curve16
{
    public const int Nodes = 16;

    public Row16 Value;
    public Row16 Step;

    public Curve16(ReadOnlySpan<float> values)
    {
        values[..Nodes].CopyTo(Value);
        Curve32.Difference(Value, Step);
    }

    public readonly float At(float node) => Value[(int)node] + Step[(int)node] * (node - (int)node);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T At<T>(Position<T> at)
        where T : unmanaged, ILanes<T> => T.Fma(T.Lookup(in Step, at.Index), at.Fraction, T.Lookup(in Value, at.Index));
}

/// <summary>A piecewise-linear function on 32 nodes.</summary>
internal struct Curve32
{
    public const int Nodes = 32;

    public Row32 Value;
    public Row32 Step;

    public Curve32(ReadOnlySpan<float> values)
    {
        values[..Nodes].CopyTo(Value);
        Difference(Value, Step);
    }

    public readonly float At(float node) => Value[(int)node] + Step[(int)node] * (node - (int)node);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T At<T>(Position<T> at)
        where T : unmanaged, ILanes<T> => T.Fma(Slope(at), at.Fraction, T.Lookup(in Value, at.Index));

    /// <summary>The change from one node to the next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly T Slope<T>(Position<T> at)
        where T : unmanaged, ILanes<T> => T.Lookup(in Step, at.Index);

    /// <summary>The last node repeats the step before it, so that a fit at the edge still has a slope.</summary>
    internal static void Difference(ReadOnlySpan<float> values, Span<float> steps)
    {
        for (var node = 0; node < values.Length - 1; node++)
        {
            steps[node] = values[node + 1] - values[node];
        }

        steps[^1] = steps[^2];
    }
}
