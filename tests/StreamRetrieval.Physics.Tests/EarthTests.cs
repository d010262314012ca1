using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Gas;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Physics.Surface;

namespace StreamRetrieval.Physics.Tests;

public class EarthTests
{
    private static readonly GeostationaryView GoesEast = new(-75, 42_164_160, 6_378_137, 6_356_752.31414);

    [Theory]
    [InlineData(23, 10, "Land")]
    [InlineData(-89, 0, "Land")]
    [InlineData(67, -179.5, "Land")]
    [InlineData(67, 179.5, "Land")]
    [InlineData(-25, 135, "Land")]
    [InlineData(0, -150, "Sea")]
    [InlineData(-60, 179.9, "Sea")]
    [InlineData(89, 0, "Sea")]
    [InlineData(42, 51, "Sea")]
    [InlineData(37.81, -122.48, "Coast")]
    public void The_land_mask_knows_the_map(float latitude, float longitude, string expected)
    {
        var kinds = new SurfaceKind[1];
        LandMask.Classify([latitude], [longitude], kinds);
        Assert.Equal(expected, kinds[0].ToString());
    }

    [Fact]
    public void At_the_June_solstice_the_noon_sun_stands_over_the_tropic()
    {
        var sun = Sun.At(new DateTime(2021, 6, 21, 12, 1, 50, DateTimeKind.Utc));
        Assert.Equal(0, sun.ZenithDegrees(23.437, 0), 0.05);
        Assert.Equal(1.0162, sun.DistanceAu, 0.0003);
    }

    [Fact]
    public void The_fixed_grid_gives_the_worked_example_of_the_GOES_R_users_guide()
    {
        var pixel = GoesEast.Locate([-0.024052], [0.095340], [new Sun(1, 0, 0, 1)]);
        Assert.Equal(33.846162, pixel.Latitude[0], 1e-4);
        Assert.Equal(-84.690932, pixel.Longitude[0], 1e-4);
    }

    [Fact]
    public void A_sun_behind_the_satellite_gives_backscatter_and_space_gives_no_place()
    {
        var (sin, cos) = Math.SinCos(double.DegreesToRadians(-75));
        var pixels = GoesEast.Locate([0.1, 0.16], [0], [new Sun(cos, sin, 0, 1)]);

        // The sine rule, in the triangle of satellite, pixel and Earth's centre.
        var zenith = double.RadiansToDegrees(Math.Asin(Math.Sin(0.1) * 42_164_160 / 6_378_137));
        Assert.Equal(zenith, pixels.ViewZenith[0], 0.01);
        Assert.Equal(zenith - double.RadiansToDegrees(0.1), pixels.SolarZenith[0], 0.01);
        Assert.Equal(180, pixels.RelativeAzimuth[0], 0.2);
        Assert.True(float.IsNaN(pixels.Latitude[1]));
    }

    [Fact]
    public void The_climatology_has_the_AFGL_seasons_in_both_hemispheres()
    {
        Assert.Equal(294.2, GroundK(45, 205), 0.7);
        Assert.Equal(272.2, GroundK(-45, 205), 0.7);
        Assert.Equal(299.7, GroundK(0, 20), 0.7);
        var tropics = Climatology.Air(0, 1);
        Assert.Equal(17_000, tropics.HeightM[tropics.Tropopause()], 700.0);

        static float GroundK(float latitude, int day) => Climatology.Air(latitude, day) is var air ? air.TemperatureK[air.Surface] : 0;
    }

    [Fact]
    public void Isothermal_air_over_a_black_ground_radiates_at_its_temperature_in_every_band()
    {
        var moist = Climatology.Air(0, 1);
        var air = new AirColumn([.. moist.TemperatureK.Select(_ => 280f)], moist.H2oGPerKg, moist.O3Ppmv, 900, 1000);
        Assert.All(SensorCatalog.Imagers.SelectMany(sensor => sensor.Channels.Zip(Enumerable.Range(0, sensor.Channels.Count).Select(sensor.Gas.Paths(air, 1.5f, 420).Ground))), band
            => Assert.Equal(280, band.First.Planck.Temperature(band.Second.Radiance(band.First.Planck.Radiance(280), 1)), 0.01));
    }

    [Fact]
    public void Forty_ppmv_less_CO2_warms_13_um_by_what_CRTM_finds()
    {
        var (sensor, air) = (SensorCatalog.Get("abi-g16"), Climatology.Air(45, 110));
        Assert.InRange(Kelvin(new(2005, 7, 1)) - Kelvin(new(2023, 4, 1)), 0.4, 0.95);

        float Kelvin(DateOnly date) => sensor.Channels[^1].Planck is var planck
            ? planck.Temperature(sensor.Gas.Paths(air, 1.5f, CarbonDioxide.Ppmv(date)).Ground(sensor.Channels.Count - 1).Radiance(planck.Radiance(286), 1))
            : 0;
    }

    [Theory]
    [InlineData("VIIRS-NPP", "viirs-npp")]
    [InlineData("abi-g19", "abi-g18")]
    [InlineData("hirs4-metop-a", "hirs4-n19")]
    [InlineData("goes", null)]
    public void A_platform_without_tables_borrows_a_siblings(string name, string? expected) => Assert.Equal(expected, SensorCatalog.Find(name)?.Name);
}
