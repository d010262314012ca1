using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Retrievals.TwoChannel;

/// <summary>Size and absorption of Mitchell's ice crystals against temperature, which alone decides them.</summary>
internal sealed class CrystalCurves
{
    private const float ColdestK = 193, StepK = 4;

    private static readonly ConcurrentDictionary<SizeScheme, CrystalCurves> Kept = new();

    private readonly IceCrystals[] crystals;
    private readonly ConcurrentDictionary<float, Curve16> absorption = new();

    private CrystalCurves(SizeScheme scheme)
    {
        crystals = [.. Enumerable.Range(0, Curve16.Nodes).Select(node => scheme.OfTemperature(ColdestK + node * StepK))];
        DiameterUm = new(Array.ConvertAll(crystals, population => (float)population.EffectiveDiameterUm));
    }

    public Curve16 DiameterUm { get; }

    public static CrystalCurves Of(SizeScheme scheme) => Kept.GetOrAdd(scheme, scheme => new(scheme));

    /// <summary>The schemes were measured from -80 to -20 °C, and are held at their ends.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Position<T> Node<T>(T kelvin) where T : unmanaged, ILanes<T> => new(LaneMath.Clamp<T>((kelvin - ColdestK) / StepK, 0f, Curve16.Nodes - 1));

    public static float Node(float kelvin) => Math.Clamp((kelvin - ColdestK) / StepK, 0, Curve16.Nodes - 1);

    /// <summary>The area-weighted Qabs (Eq. 4).</summary>
    public Curve16 Absorption(float wavelengthUm) => absorption.GetOrAdd(
        wavelengthUm, static (um, crystals) => new(Array.ConvertAll(crystals, population => (float)population.Optics(um).Absorption)), crystals);
}
