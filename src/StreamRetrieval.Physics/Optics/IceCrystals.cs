namespace StreamRetrieval.Physics.Optics;

/// <summary>A population of ice crystals, of many sizes and shapes, with a mass of 1.</summary>
internal sealed class IceCrystals
{
    /// <summary>The ν of the spheres that stand in for crystals where an asymmetry is needed.</summary>
    public const double SphereShape = 2;

    private readonly Bin[] bins;

    private IceCrystals(IEnumerable<Bin> bins) => this.bins = [.. bins];

    /// <summary>1.5 × volume / projected area (Mitchell et al. 2006, Eq. 8).</summary>
    public double EffectiveDiameterUm => bins.Sum(bin => bin.Area * bin.DiameterUm) / bins.Sum(bin => bin.Area);

    /// <summary>The crystals in 1 µm³ of ice.</summary>
    public double Number => 1.5 * bins.Sum(bin => bin.Number);

    /// <summary>One gamma mode (Eq. 3), on steps that are even in the logarithm of the length.</summary>
    /// <param name="recipe">Percentages by number.</param>
    public static IceCrystals Mode((double Percent, CrystalShape Shape)[] recipe, double nu, double meanUm, double tunneling)
    {
        const int Steps = 24;
        var bins = new List<Bin>();
        for (var step = 0; step < Steps; step++)
        {
            var lengthUm = meanUm * 0.05 * Math.Pow(400, step / (Steps - 1.0));
            var number = Math.Pow(lengthUm / meanUm, nu + 1) * Math.Exp(-(nu + 1) * lengthUm / meanUm);
            foreach (var (percent, shape) in recipe)
            {
                var area = shape.AreaUm2(lengthUm);
                bins.Add(new(number * percent, number * percent * area, 1.5 * shape.VolumeUm3(lengthUm) / area, tunneling));
            }
        }

        var scale = 1 / bins.Sum(bin => bin.Area * bin.DiameterUm);
        return new(bins.Select(bin => bin.Times(scale)));
    }

    /// <summary>These crystals, with others that take a share of the mass.</summary>
    public IceCrystals With(IceCrystals others, double share) => new(others.bins.Select(bin => bin.Times(share)).Concat(bins.Select(bin => bin.Times(1 - share))));

    /// <summary>Crystals of the same outline that each weigh this many times as much.</summary>
    public IceCrystals Heavier(double factor) => new(bins.Select(bin => bin.Times(1 / factor) with { DiameterUm = bin.DiameterUm * factor }));

    /// <summary>Area-weighted extinction and absorption by modified anomalous diffraction (Eq. 4).</summary>
    public Efficiencies Optics(double wavelengthUm)
    {
        var index = RefractiveIndex.Ice(wavelengthUm);
        return Efficiencies.Mix(bins.Select(bin => (bin.Area, AnomalousDiffraction.Particle(bin.DiameterUm, wavelengthUm, index, bin.Tunneling, edge: false))));
    }

    /// <summary>The same, with the asymmetry of spheres of this effective diameter. The papers' own fit for it is not published.</summary>
    public Efficiencies ScatteringOptics(double wavelengthUm) =>
        Optics(wavelengthUm) with { Asymmetry = Mie.Gamma(EffectiveDiameterUm, SphereShape, wavelengthUm, RefractiveIndex.Ice(wavelengthUm)).Asymmetry };

    private sealed record Bin(double Number, double Area, double DiameterUm, double Tunneling)
    {
        public Bin Times(double factor) => this with { Number = Number * factor, Area = Area * factor };
    }
}
