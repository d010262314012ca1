using System.Globalization;
using StreamRetrieval.Formats.Forecasts;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Physics.Atmosphere;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Simulation;

namespace StreamRetrieval.Formats.Tests;

public sealed class ForecastTests : IDisposable
{
    private static readonly DateTime Valid = new(2011, 1, 15, 12, 0, 0, DateTimeKind.Utc);

    private readonly Scratch scratch = new();
    private readonly Reading reading = new();

    private static string Gfs => ReferenceData.At("satellite/profiles/gfs.t12z.pgrbf120.2p5deg.grib2");

    public void Dispose() => scratch.Dispose();

    [UnixTheory("data", "grib_set")]
    [InlineData("")]
    [InlineData("packingType=grid_simple")]
    [InlineData("packingType=grid_complex")]
    [InlineData("packingType=grid_simple,missingValue=0,bitmapPresent=1")]
    public void Grib_values_are_those_of_ecCodes(string change)
    {
        var path = change is "" ? Gfs : Changed(change);
        var fields = GribFile.Describe(path);
        foreach (var (what, hpa, where) in new[]
        {
            (Weather.Temperature, 500, "shortName=t,level=500"), (Weather.RelativeHumidityPercent, 850, "shortName=r,level=850"), (Weather.GroundPressure, 0, "shortName=sp"),
            (Weather.GroundHeight, 0, "shortName=orog"), (Weather.SeaIceShare, 0, "shortName=ci"), (Weather.SnowWaterKgM2, 0, "shortName=sdwe"),
        })
        {
            var field = Assert.Single(fields, field => (field.What, field.Hpa, field.Time) == (what, hpa, Valid));
            var theirs = Programs.Run("grib_get_data", "-m", "NaN", "-F", "%.12g", "-w", where, path).Split('\n').Skip(1)
                .Select(line => Array.ConvertAll(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), cell => float.Parse(cell, CultureInfo.InvariantCulture))).ToList();
            Assert.Equal(theirs.Select(point => point[2]), field.Read(), (a, b) => a.Equals(b) || Math.Abs(a - b) <= 2e-7 * Math.Abs(a));
            Assert.Equal((theirs[^2][0], theirs[^2][1] - 360), field.Grid.Place(theirs.Count - 2));
        }
    }

    [UnixTheory("data", "grib_set")]
    [InlineData("packingType=grid_jpeg", "JPEG 2000")]
    [InlineData("packingType=grid_ieee", "IEEE floats")]
    public void Another_packing_is_refused_by_name(string change, string name) => Assert.Contains(name, Assert.Throws<InvalidDataException>(() => GribFile.Describe(Changed(change))).Message);

    [UnixFact("data", "grib_set")]
    public void Between_two_times_the_air_is_between_theirs()
    {
        File.Copy(Gfs, scratch["earlier"]);
        Programs.Run("grib_set", "-w", "shortName=t,typeOfLevel=isobaricInhPa", "-S", "-s", "forecastTime=126,offsetValuesBy=6", Gfs, scratch["later"]);
        Assert.Equal(259.5 + 2, At500(Above(scratch.Root, Valid.AddHours(2), 40, -120)), 0.06);
    }

    [DataFact]
    public void A_forecast_gives_the_terrain_and_is_not_used_silently_beyond_its_time()
    {
        Assert.Equal(259.5, At500(Above(Gfs, Valid, 40, -120)), 0.05);
        Assert.InRange(Above(Gfs, Valid, 32.5f, 90).PressureHpa[0], 500, 600);
        Assert.Empty(reading.Notes);
        Assert.Null(Above(Gfs, Valid.AddHours(7), 40, -120));
        Assert.Contains("does not cover", Assert.Single(reading.Notes));
    }

    // The expected values are as xarray reads them.
    [DataFact]
    public void Era5_serves_its_own_place_and_a_part_of_a_column_is_refused()
    {
        var (folder, time) = (ReferenceData.At("satellite/profiles"), new DateTime(2019, 6, 25, 12, 0, 0, DateTimeKind.Utc));
        var profile = Above(folder, time, 38.367f, 15.916f);
        Assert.Equal(265.51, At500(profile), 0.01);
        Assert.Equal(9.632, profile.H2oGPerKg[Array.IndexOf(profile.PressureHpa, 850)], 0.005);
        Assert.Matches("met-accf-pl.nc: .*not a whole column", Assert.Single(reading.Failures));
        Assert.Null(Above(folder, time, 50, 0));
    }

    [UnixTheory("satpy")]
    [InlineData("t", "q", "pressure_level", 1, "valid_time", "seconds since 1970-01-01", 1295092800)]
    [InlineData("Temperature_isobaric", "Specific_humidity_isobaric", "isobaric1", 100, "time1", "Hour since 2011-01-15T06:00:00Z", 6)]
    [InlineData("tmpprs", "spfhprs", "lev", 1, "time", "days since 1-1-1 00:00:0.0", 734153.5)]
    public void Each_source_of_netCdf_has_its_own_names(string air, string water, string level, int perHpa, string time, string units, double when)
    {
        Programs.Run(Programs.Python, "-c", FormattableString.Invariant($$"""
            import numpy, xarray
            axes = {"{{time}}": ("{{time}}", [{{when}}], dict(units="{{units}}")), "{{level}}": numpy.array([1000, 850, 500, 300, 100]) * {{perHpa}}, "lat": [30, 50], "lon": [230, 250]}
            kelvin = numpy.array([290, 280, 255, 230, 210.0])[None, :, None, None] + numpy.array([[0, 2], [4, 6]])
            xarray.Dataset({"{{air}}": (list(axes), kelvin), "{{water}}": (list(axes), 0 * kelvin + 0.001)}, axes).to_netcdf("{{scratch["grid.nc"]}}")
            """));
        Assert.Equal(258, At500(Above(scratch["grid.nc"], Valid, 40, -120)), 0.01);
    }

    [DataFact]
    public void An_image_gets_air_skin_and_snow_pixel_by_pixel_and_still_fits_a_message()
    {
        var block = new SimulatedPass(SensorCatalog.Get("modis-aqua"), 1, 1).Strips().First().Block;
        var north = block.Geometry.Latitude.Select((_, pixel) => 90f * (pixel % block.Place.Columns) / block.Place.Columns).ToArray();
        block = block with { Profiles = [], SkinK = null, UnixMilliseconds = Strip.Times([Valid], block.Count), Geometry = block.Geometry with { Latitude = north, Longitude = Array.ConvertAll(north, _ => 90f) } };
        var body = InputMessage.Encode(ProfileLibrary.Read(Gfs, reading).Complete(block, Valid, reading)).Body;
        var (sampled, siberia) = ((ScanBlock)InputMessage.Decode(body), Array.FindIndex(north, degrees => degrees > 65));
        Assert.InRange(body.Length, 0, ArrowMessage.MostBytes);
        Assert.Equal((true, false, true), (sampled.IsForecast, sampled.Frozen[0], sampled.Frozen[siberia]));
        Assert.Equal(301, sampled.SkinK[0], 2.0);
        Assert.InRange(sampled.Profiles[sampled.ProfileIndex(siberia)].TemperatureK[0], 220, 270);
    }

    private static float At500(Profile profile) => profile.TemperatureK[Array.IndexOf(profile.PressureHpa, 500)];

    private Profile Above(string path, DateTime time, float north, float east) => ProfileLibrary.Read(path, reading).Above(new("site", north, east, float.NaN), time, reading);

    private string Changed(string change)
    {
        Programs.Run("grib_set", "-r", "-S", "-w", "shortName=t/r/sp/orog/ci/sdwe", "-s", change, Gfs, scratch["changed"]);
        return scratch["changed"];
    }
}
