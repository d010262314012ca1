using System.Collections.Concurrent;
using StreamRetrieval.Physics.Optics;

namespace StreamRetrieval.Retrievals.Scenes;

/// <summary>The drops and the ice that turn a beta into a liquid fraction.</summary>
internal abstract record MixedPhaseOptics((float WindowUm, float SplitUm) Bands)
{
    /// <summary>The paper's drops: their mean diameter in µm, and their ν.</summary>
    public static readonly (double MeanUm, double Nu) UsualDrops = (10, 9);

    /// <summary>The corners of the paper's study of uncertainty (Fig. 9).</summary>
    public static readonly (double MeanUm, double Nu)[] OtherDrops = [(9, 5), (9, 15), (11, 5), (11, 15)];

    /// <summary>The paper does not describe its small crystals. These have the shapes of anvil cirrus, and the sizes of the drops.</summary>
    private static readonly Lazy<IceCrystals> Small = new(() => IceCrystals.Mode(SizeScheme.TropicalSmall, UsualDrops.Nu, UsualDrops.MeanUm, SizeScheme.SmallTunneling));

    private static readonly ConcurrentDictionary<(MixedPhaseOptics, string, double, (double, double)), Absorber> Kept = new();

    public Absorber Drops(double kelvin, (double MeanUm, double Nu) drops) => Kept.GetOrAdd((this, nameof(Drops), kelvin, drops), _ =>
    {
        var diameterUm = drops.MeanUm * (drops.Nu + 3) / (drops.Nu + 1);
        return Absorb(um => DropOptics(diameterUm, drops.Nu, um, kelvin), kelvin, diameterUm, Density.WaterGCm3);
    });

    /// <param name="baseline">The beta of the scene's own ice.</param>
    public virtual Absorber Ice(double kelvin, double baseline) => Kept.GetOrAdd((this, nameof(Ice), kelvin, default), _ => Absorb(Crystals(kelvin), kelvin));

    /// <summary>Anvil cirrus at a temperature.</summary>
    public abstract IceCrystals Crystals(double kelvin);

    public Absorber Absorb(IceCrystals crystals, double kelvin) => Absorb(crystals.ScatteringOptics, kelvin, crystals.EffectiveDiameterUm, Density.IceGCm3);

    /// <summary>How many small crystals to each large one would give a beta with no liquid (Fig. 10). NaN if none would do.</summary>
    public double NumberRatio(double kelvin, double baseline, double beta)
    {
        var share = Ice(kelvin, baseline).ShareOf(Kept.GetOrAdd((this, nameof(Small), kelvin, default), _ => Absorb(Small.Value, kelvin)), beta);
        return share < 1 ? share * Small.Value.Number / ((1 - share) * SizeScheme.Tropical.LargeMode(kelvin).Number) : double.NaN;
    }

    protected abstract Efficiencies DropOptics(double diameterUm, double nu, double wavelengthUm, double kelvin);

    /// <summary>The optical depth that a satellite infers, over the particles' projected area.</summary>
    protected abstract double Effective(Efficiencies optics, double wavelengthUm, double kelvin);

    private Absorber Absorb(Func<double, Efficiencies> optics, double kelvin, double diameterUm, double density)
    {
        return new(PerMass(Bands.WindowUm), PerMass(Bands.SplitUm), diameterUm, density);

        double PerMass(double um) => 1.5 * Effective(optics(um), um, kelvin) / (density * diameterUm);
    }
}
