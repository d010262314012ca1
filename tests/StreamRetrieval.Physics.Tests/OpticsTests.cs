using System.Numerics;
using StreamRetrieval.Physics.Optics;

namespace StreamRetrieval.Physics.Tests;

public class OpticsTests
{
    [Fact]
    public void A_tiny_sphere_scatters_by_Rayleighs_law()
    {
        var (x, index) = (0.02, new Complex(1.33, 0.1));
        var polarisability = (index * index - 1) / (index * index + 2);
        var sphere = Mie.Sphere(x, index);
        Assert.Equal(1, sphere.Absorption / (4 * x * polarisability.Imaginary), 1e-3);
        Assert.Equal(1, sphere.Scattering / (8.0 / 3 * Math.Pow(x, 4) * Math.Pow(polarisability.Magnitude, 2)), 1e-3);
    }

    [DataFact]
    public void Single_spheres_match_MIEV0_to_a_thousandth() => Assert.All(ReferenceData.Csv(ReferenceData.At("optics/ref_mie_spheres.csv")), row =>
    {
        var sphere = Mie.Sphere(row["x"], new(row["n"], row["k"]));
        Assert.Equal(1, sphere.Extinction / row["qext"], 1e-3);
        Assert.Equal(1, sphere.Scattering / row["qsca"], 1e-3);
        Assert.Equal(1, sphere.Asymmetry / row["g"], 1e-3);
    });

    [DataFact]
    public void Drop_distributions_match_MIEV0_to_a_thousandth() => Assert.All(ReferenceData.Csv(ReferenceData.At("optics/ref_mie_gamma_water.csv")), row =>
    {
        var drops = Mie.Gamma(row["de_um"], row["nu"], row["wavelength_um"], new(row["n"], row["k"]));
        Assert.Equal(1, drops.Extinction / row["qext"], 1e-3);
        Assert.Equal(1, drops.Absorption / row["qabs"], 1e-3);
        Assert.Equal(1, drops.Asymmetry / row["g"], 1e-3);
    });

    [Theory]
    [InlineData(10, 11, 1.153, 0.0968, 1, true, 0.71038, 1.02119)]
    [InlineData(10, 12, 1.111, 0.199, 1, true, 0.95832, 1.23102)]
    [InlineData(30, 3.74, 1.391, 0.00673, 0.4, false, 0.44866, 1.96802)]
    [InlineData(30, 12, 1.276, 0.413, 0.4, false, 1.05848, 2.03299)]
    public void Anomalous_diffraction_matches_another_implementation(double um, double wavelength, double n, double k, double tunneling, bool edge, double absorption, double extinction)
    {
        var particle = AnomalousDiffraction.Particle(um, wavelength, new(n, k), tunneling, edge);
        Assert.Equal(absorption, particle.Absorption, 2e-5);
        Assert.Equal(extinction, particle.Extinction, 2e-5);
    }

    [Theory]
    [InlineData(false, -60, 63.9, 0.697)]
    [InlineData(false, -27.1, 88.7, 0.748)]
    [InlineData(true, -60, 20.3, 0.534)]
    [InlineData(true, -22, 110.6, 0.824)]
    public void Mitchells_size_schemes_match_another_implementation(bool tropical, double celsius, double diameterUm, double absorptionRatio)
    {
        var ice = tropical ? SizeScheme.Tropical.OfTemperature(celsius + 273.15) : SizeScheme.MidLatitude.OfTemperature(celsius + 273.15);
        Assert.Equal(diameterUm, ice.EffectiveDiameterUm, 0.3);
        Assert.Equal(absorptionRatio, ice.Optics(3.74).Absorption / ice.Optics(8.55).Absorption, 0.005);
    }

    [Fact]
    public void Supercooled_water_absorbs_half_as_much_again_at_11_um()
    {
        Assert.Equal(0.099, RefractiveIndex.Water(11.03, 298).Imaginary, 0.002);
        Assert.Equal(0.148, RefractiveIndex.Water(11.03, 240).Imaginary, 0.002);
    }

    [DataFact]
    public void Our_ice_lies_nearer_to_exact_calculations_than_Mitchells_where_size_is_read()
    {
        var exact = ReferenceData.Csv(ReferenceData.At("optics/ref_ice_bulk_baum_2014.csv")).Where(row => row["de_um"] >= 20)
            .ToDictionary(row => (row["wavelength_um"], row["de_um"]), row => new Efficiencies(row["qext"], row["qext"] * (1 - row["ssa"]), row["g"]).Effective);
        foreach (var (wavelength, most) in new[] { (3.74, 0.05), (12, 0.015) })
        {
            var ours = Error(CloudOptics.Ice);
            Assert.InRange(ours, 0, most);
            Assert.InRange(Error(Mitchell), 2 * ours, 1);

            // The rms error of the band's ratio to 11 µm.
            double Error(Func<double, double, Efficiencies> optics) => Math.Sqrt(exact.Keys.Where(key => key.Item1 == wavelength).Select(key => key.Item2).Average(um
                => Math.Pow(optics(um, wavelength).Effective / optics(um, 11).Effective / (exact[(wavelength, um)] / exact[(11, um)]) - 1, 2)));
        }

        static Efficiencies Mitchell(double diameter, double wavelength)
            => Efficiencies.OverGamma(diameter, 2, um => AnomalousDiffraction.Particle(um, wavelength, RefractiveIndex.Ice(wavelength), 0.4, edge: false))
                with
            { Asymmetry = CloudOptics.Ice(diameter, wavelength).Asymmetry };
    }
}
