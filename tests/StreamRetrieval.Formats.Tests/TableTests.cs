using System.Text;

namespace StreamRetrieval.Formats.Tests;

public sealed class TableTests : IDisposable
{
    private const string Header = "time,latitude,longitude,view_zenith,bt_14\n";
    private const string Clean = Header + "2023-04-13T06:30:00Z,45.5,-30.25,10,250.5\n";

    private readonly Scratch scratch = new();
    private readonly Reading reading = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Clean, "utf-8")]
    [InlineData("\uFEFF" + Clean, "utf-8")]
    [InlineData("\uFEFF" + Clean, "utf-16")]
    [InlineData(Clean, "utf-16BE")]
    [InlineData("Relevé d'avril\r\n\r\nTime;Latitude;Longitude;View Zenith;BT_14\r\n13.04.2023 06:30;45,5;-30,25;10;250,5\r\n;;;;\r\n", "latin1")]
    [InlineData("bt_14\tnote\ttime\tlatitude\tlongitude\tview_zenith\r 250.5 \t\"a\tb\"\t4/13/2023 6:30 AM\t45.5\t329.75\t-10\r", "utf-8")]
    [InlineData("\"time\",\"latitude\",\"longitude\",\"view_zenith\",\"bt_14\"\n\n\"2023-04-13 08:30:00+02:00\",\"45,5\",\"-30,25\",\"10\",\"2,505E+02\"", "utf-8")]
    public void A_table_gives_the_same_pixel_however_it_was_saved(string text, string encoding)
    {
        File.WriteAllBytes(scratch["pixels.csv"], Encoding.GetEncoding(encoding).GetBytes(text));
        var block = Assert.Single(reading.Blocks(scratch["pixels.csv"]));
        Assert.Equal((1, new DateTime(2023, 4, 13, 6, 30, 0), 45.5f, -30.25f, 10f, 250.5f),
            (block.Count, block.Time(0), block.Geometry.Latitude[0], block.Geometry.Longitude[0], block.Geometry.ViewZenith[0], block.BrightnessK["14"][0]));
    }

    [Theory]
    [InlineData(Header + "03/04/2023 06:30,45,0,10,250", "line 2, column time: in '03/04/2023 06:30' the day cannot be told from the month")]
    [InlineData(Header + "06:30,45,0,10,250", "line 2, column time: '06:30' is not a time")]
    [InlineData("title\n" + Clean + "\n2023-04-13,45,0,ten,250", "line 5, column view_zenith: 'ten' is not a number")]
    [InlineData(Header + "2023-04-13,45,0,10,-22.5", "line 2, column bt_14: -22.5 is outside 115 to 450; is it in Celsius")]
    [InlineData(Header + "2023-04-13,45,5,0,10,250", "line 2 has 6 cells, but the header has 5")]
    [InlineData("time,latitude,longitude,bt_14\n2023-04-13,45,0,250", "no column view_zenith")]
    [InlineData("time,latitude,longitude,view_zenith,bt_31\n2023-04-13,45,0,10,250", "no window band of abi-g16")]
    public void What_is_wrong_or_ambiguous_is_named(string text, string expected)
    {
        Assert.Empty(reading.Blocks(scratch.Write("pixels.csv", text)));
        Assert.Contains(expected, Assert.Single(reading.Failures));
    }

    [Fact]
    public void Marks_of_a_missing_value_cost_only_that_value()
    {
        var block = reading.Blocks(scratch.Write("pixels.csv", Clean + "2023-04-13,45,0,10,-9999\n2023-04-13,45,0,10,\n2023-04-13,45,0,10,NaN\n"))[0];
        Assert.Equal([250.5f, float.NaN, float.NaN, float.NaN], block.BrightnessK["14"]);
    }

    // At 20 °C and 1000 hPa, saturation is 23.39 hPa, and a dew point of 10 °C is 12.28 hPa: 7.73 g/kg.
    [Theory]
    [InlineData("h2o_g_per_kg", 7.73)]
    [InlineData("h2o_ppmv", 12280)]
    [InlineData("relative_humidity", 52.5)]
    [InlineData("dewpoint_k", 283.15)]
    public void Every_measure_of_humidity_gives_the_same_air(string column, double value)
    {
        var profile = scratch.Write("air.csv", FormattableString.Invariant($"pressure_hpa,temperature_k,{column}\n800,293.15,{value}\n1000,293.15,{value}\n"));
        var air = reading.Blocks(scratch.Write("pixels.csv", Clean), profile)[0].Profiles[0];
        Assert.Equal([1000, 800], air.PressureHpa);
        Assert.Equal(7.73, air.H2oGPerKg[0], 0.02);
    }

    [Theory]
    [InlineData("2023-04-13T00:00:00Z", 281f)]
    [InlineData("2023-04-13T12:00:00Z", 290f)]
    public void The_profile_nearest_in_time_is_used(string first, float expected)
    {
        var profile = scratch.Write("air.csv", $"time,pressure_hpa,temperature_k,h2o_g_per_kg\n{first},1000,290,5\n{first},500,250,1\n2023-04-13T12:30:00Z,1000,281,5\n2023-04-13T12:30:00Z,500,250,1\n");
        Assert.Equal(expected, reading.Blocks(scratch.Write("pixels.csv", Clean), profile)[0].Profiles[0].TemperatureK[0]);
    }

    [Fact]
    public void A_stale_profile_is_not_used_in_silence()
    {
        var profile = scratch.Write("air.csv", "time,pressure_hpa,temperature_k,h2o_g_per_kg\n2023-04-01,1000,290,5\n2023-04-01,500,250,1\n");
        Assert.Empty(reading.Blocks(scratch.Write("pixels.csv", Clean), profile)[0].Profiles);
        Assert.Contains("no profile is within 12 hours", Assert.Single(reading.Notes));
    }

    [Fact]
    public void Pascals_in_a_hectopascal_column_are_refused()
    {
        reading.Blocks(scratch.Write("pixels.csv", Clean), scratch.Write("air.csv", "pressure_hpa,temperature_k,h2o_g_per_kg\n100000,290,5\n50000,250,1\n"));
        Assert.Equal("air.csv: line 2, column pressure_hpa: 100000 is outside 0 to 1100.5; is it in Pa?", Assert.Single(reading.Failures));
    }
}
