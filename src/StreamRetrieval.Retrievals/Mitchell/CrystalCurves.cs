using System.Collections.Concurrent;
using StreamRetrieval.Physics.Optics;
using StreamRetrieval.Physics.Simd;

namespace StreamRetrieval.Retrievals.Mitchell;

/// <summary>Size and absorption of Mitchell's ice crystals against temperature, which alone decides them.</summary>
internal sealed class CrystalCurves
{
    /// <summary>Nearer the equator than this, ice is taken to be anvil cirrus.</summary>
    private const float TropicsDegrees = 23.5f;

    private const float ColdestK = 193, StepK = 4;

    private static readonly Lazy<CrystalCurves> MidLatitude = new(() => new(IceCrystals.MidLatitude));
    private static readonly Lazy<CrystalCurves> Tropical = new(() => new(IceCrystals.Tropical));

    private readonly IceCrystals[] crystals;
    private readonly ConcurrentDictionary<float, Curve16> absorption = new();

    private CrystalCurves(Func<double, IceCrystals> scheme)
    {
        crystals = [.. Enumerable.Range(0, Curve16.Nodes).Select(node => scheme(ColdestK + node * StepK))];
        DiameterUm = new(Array.ConvertAll(crystals, population => (float)population.EffectiveDiameterUm));
    }

    public Curve16 DiameterUm { get; }

    public static CrystalCurves At(float latitude) => (Math.Abs(latitude) < TropicsDegrees ? Tropical : MidLatitude).Value;

    /// <summary>The schemes were measured from -80 to -20 °C, and are held at their ends.</summary>
    public static Position<T> Node<T>(T kelvin)
        where T : unmanaged, ILanes<T> => new(LaneMath.Clamp<T>((kelvin - ColdestK) / StepK, 0f, Curve16.Nodes - 1));

    /// <summary>The area-weighted Qabs (Eq. 4).</summary>
    public Curve16 Absorption(float wavelengthUm)
        => absorption.GetOrAdd(wavelengthUm, um => new(Array.ConvertAll(crystals, population => (float)population.Optics(um).Absorption)));
}
