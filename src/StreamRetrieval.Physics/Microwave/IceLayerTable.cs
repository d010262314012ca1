using System.Collections.Concurrent;
using System.Numerics;
using System.Runtime.InteropServices;

namespace StreamRetrieval.Physics.Microwave;

/// <summary>What a uniform layer does to even light: along the view, and over the whole hemisphere.</summary>
/// <param name="Direct">Unscattered, along the view.</param>
/// <param name="Diffuse">Scattered on into the view.</param>
internal readonly record struct IceLayer(float Direct, float Diffuse, float Reflected, float FluxThrough, float FluxReflected);

/// <summary>The <see cref="Scattering.DoublingSolver"/>'s answers at one view angle, for any layer that microwaves meet.</summary>
internal sealed class IceLayerTable
{
    /// <summary>The nodes: of g, of √(1 - ω) from 0 to 1, and of τ / (1 + τ) from 0 to just under 1.</summary>
    public const int Asymmetries = 8, Albedos = 16, Depths = 32;
    public const float AsymmetryStep = 0.1f, Deepest = 0.99f;

    /// <summary>The embedded table has every fifth of the logarithm of the secant, to 75°.</summary>
    public const int Angles = 8;
    public const float LogSecantStep = 0.2f;

    private static readonly ConcurrentDictionary<int, IceLayerTable> Kept = new();

    private readonly Vector4[] nodes;

    private IceLayerTable(int angle) => (Secant, nodes) = (MathF.Exp(angle * LogSecantStep), MemoryMarshal.Cast<float, Vector4>(MicrowaveGas.Tables[$"layer/{angle}"]).ToArray());

    public float Secant { get; }

    public static IceLayerTable At(int angle) => Kept.GetOrAdd(angle, angle => new(angle));

    public IceLayer Layer(float scattering, float absorption, float asymmetry)
    {
        // A layer with a nearby g is the same layer, if it scatters as much light away from the forward direction.
        var slice = Math.Clamp((int)(asymmetry / AsymmetryStep + 0.5f), 0, Asymmetries - 1);
        var depth = absorption + scattering * (1 - asymmetry) / (1 - slice * AsymmetryStep) + 1e-12f;
        var (albedo, thickness) = (MathF.Sqrt(absorption / depth) * (Albedos - 1.0001f), Math.Min(depth / (1 + depth) / Deepest, 1) * (Depths - 1.0001f));
        var at = (slice * Albedos + (int)albedo) * Depths + (int)thickness;
        var (across, along) = (albedo - (int)albedo, thickness - (int)thickness);
        var value = Vector4.Lerp(Vector4.Lerp(nodes[at], nodes[at + 1], along), Vector4.Lerp(nodes[at + Depths], nodes[at + Depths + 1], along), across);
        return new(MathF.Exp(-Math.Min(depth * Secant, 40)), value.X, value.Y, value.Z, value.W);
    }
}
