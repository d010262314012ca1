using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Physics.Scattering;

/// <summary>The axes of the embedded cloud tables.</summary>
/// <remarks>
/// Size has 16 nodes, so that a kernel reads it with a permute. Optical depth has none: each quantity is a polynomial in the
/// thickness u = τ / (τ + τ½), which runs from 0 to 1. Angles are interpolated once for a whole patch of pixels.
/// </remarks>
internal static class CloudGrid
{
    public const int Sizes = Curve16.Nodes;

    /// <summary>The step in ln(diameter) between size nodes: the last is 16 times the first.</summary>
    public const float LogSizeStep = 2.7725887f / (Sizes - 1);

    /// <summary>The τ½ of the thermal bands.</summary>
    public const float ThermalHalfDepth = 1.5f;

    /// <summary>Drops are tabulated at this temperature, with a linear correction for others.</summary>
    public const float DropKelvin = 265;

    public static readonly float[] ZenithDegrees = [0, 12, 24, 36, 46, 56, 64, 71, 77, 82, 86];

    public static readonly float[] AzimuthDegrees = [0, 15, 30, 45, 60, 80, 100, 122, 148, 180];

    /// <summary>The wavelengths near 3.9 µm at which the reflectance of sunlight is tabulated.</summary>
    public static readonly float[] ShortwaveUm = [3.69f, 3.78f, 3.9f, 4.07f];

    /// <summary>The effective diameter at the first size node.</summary>
    public static float SmallestUm(Particles particles) => particles switch { Particles.Drops => 4, Particles.Ice => 10, _ => 7 };

    public static float DiameterUm(Particles particles, float node) => SmallestUm(particles) * MathF.Exp(node * LogSizeStep);

    public static float SizeNode(Particles particles, float diameterUm) => MathF.Log(diameterUm / SmallestUm(particles)) / LogSizeStep;

    /// <summary>The τ½ of the visible, 4 / 3(1 - g), which makes the thickness about equal to the cloud's spherical albedo.</summary>
    public static float VisibleHalfDepth(Particles particles) => particles switch { Particles.Drops => 8.5f, Particles.Ice => 5.5f, _ => 6.7f };

    /// <summary>Adds a weighted row of a table to a sum of rows.</summary>
    internal static void Accumulate(Span<float> sum, ReadOnlySpan<float> table, int row, float weight)
    {
        var terms = table.Slice(row * sum.Length, sum.Length);
        for (var i = 0; i < sum.Length; i += PortableLanes.Count)
        {
            PortableLanes.Store(PortableLanes.Load(sum[i..]) + PortableLanes.Load(terms[i..]) * weight, sum[i..]);
        }
    }

    internal static void Fill(Span<Curve16> curves, ReadOnlySpan<float> values)
    {
        for (var i = 0; i < curves.Length; i++)
        {
            curves[i] = new Curve16(values[(i * Sizes)..]);
        }
    }
}

/// <summary>A value with its derivatives by thickness and by size node.</summary>
internal struct Sloped<T>
    where T : unmanaged, ILanes<T>
{
    public T Value, ByThickness, BySize;

    /// <summary>Starts Horner's rule with the highest coefficient of a polynomial in thickness.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Sloped(in Curve16 highest, Position<T> size)
    {
        BySize = T.Lookup(in highest.Step, size.Index);
        Value = T.Fma(BySize, size.Fraction, T.Lookup(in highest.Value, size.Index));
        ByThickness = 0f;
    }

    /// <summary>Takes in the next lower coefficient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Horner(in Curve16 coefficient, Position<T> size, T thickness)
    {
        var step = T.Lookup(in coefficient.Step, size.Index);
        ByThickness = T.Fma(ByThickness, thickness, Value);
        BySize = T.Fma(BySize, thickness, step);
        Value = T.Fma(Value, thickness, T.Fma(step, size.Fraction, T.Lookup(in coefficient.Value, size.Index)));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Sloped<T> Polynomial(ReadOnlySpan<Curve16> coefficients, Position<T> size, T thickness)
    {
        var sum = new Sloped<T>(in coefficients[^1], size);
        for (var power = coefficients.Length - 2; power >= 0; power--)
        {
            sum.Horner(in coefficients[power], size, thickness);
        }

        return sum;
    }
}
