using PureHDF;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Tests;

public sealed class AbiTests : IDisposable
{
    private const int Lines = 20, Columns = 600;

    private readonly Scratch scratch = new();
    private readonly Reading reading = new();

    public void Dispose() => scratch.Dispose();

    [DataTheory]
    [InlineData(true, 36.6656, -120.5726, 303.86, 296.84, 272.39)]
    [InlineData(false, 39.0397, -119.9316, 222.70, 220.42, 216.84)]
    public void Both_real_layouts_give_the_check_values(bool day, double latitude, double longitude, double band7, double band14, double band16)
    {
        var blocks = reading.Blocks(day ? ReferenceData.DayScan : ReferenceData.NightScan);
        var (block, pixel) = (blocks.Single(block => block.Place.FirstLine == 240), 10 * 500 + 250);
        Assert.Empty(reading.Failures);
        Assert.Equal(250_000, blocks.Sum(block => block.Count));
        Assert.Equal(latitude, block.Geometry.Latitude[pixel], 2e-4);
        Assert.Equal(longitude, block.Geometry.Longitude[pixel], 2e-4);
        Assert.All(new[] { ("7", band7), ("14", band14), ("16", band16) }, band => Assert.Equal(band.Item2, block.BrightnessK[band.Item1][pixel], 0.01));
        Assert.Equal(day, block.Reflectance.ContainsKey("3"));
    }

    [Fact]
    public void Bands_are_gathered_by_content_and_cut_into_blocks_that_cover_the_scan_once()
    {
        Write("a.nc", 14);
        Write("b.nc", 15, start: "2020-03-20T17:01:00.0Z");
        Write("c.nc", 15);
        var scenes = reading.Blocks(scratch.Root).GroupBy(block => block.Scene).ToList();
        Assert.Equal(["abi-g16-conus-20200320T170000Z", "abi-g16-conus-20200320T170100Z"], scenes.Select(scene => scene.Key));
        Assert.Equal(["14", "15"], scenes[0].First().BrightnessK.Keys.Order());
        Assert.Equal([(0, 0, 16, 512, false), (0, 512, 16, 88, false), (16, 0, 4, 512, false), (16, 512, 4, 88, true)],
            scenes[0].Select(block => block.Place).Select(place => (place.FirstLine, place.FirstColumn, place.Lines, place.Columns, place.EndsScene)));
    }

    [Fact]
    public void Quality_flags_and_fill_decide_pixel_by_pixel()
    {
        Write("a.nc", 14, edit: (counts, flags) => (counts[0, 0], flags[0, 1], flags[0, 2], flags[0, 3], flags[0, 4]) = (4095, 1, 2, 3, 4));
        var block = reading.Blocks(scratch.Root)[0];
        var kelvin = (float)((1286.27 / Math.Log(8510.22 / (2000 * 0.05 - 1.5) + 1) - 0.225) / 0.9992);
        Assert.Equal([float.NaN, kelvin, kelvin, float.NaN, float.NaN, kelvin], block.BrightnessK["14"][..6], (a, b) => a.Equals(b) || Math.Abs(a - b) < 0.001);
        Assert.Equal([false, true, true, false, false, false], block.Suspect[..6]);
    }

    [Fact]
    public void A_finer_band_is_averaged_and_divided_by_the_suns_height()
    {
        Write("a.nc", 14);
        Write("b.nc", 2, fineness: 4, edit: (counts, _) => counts[3, 3] = 3600);
        ScanBlock block = reading.Blocks(scratch.Root)[0];
        Assert.Equal(((2000 + 100) * 0.05 - 1.5) * 0.002 / Math.Cos(double.DegreesToRadians(block.Geometry.SolarZenith[0])), block.Reflectance["2"][0], 1e-5);
    }

    [Fact]
    public void A_damaged_file_is_named_and_the_others_are_read()
    {
        Write("good.nc", 14);
        Write("cut.nc", 15);
        File.WriteAllBytes(scratch["cut.nc"], File.ReadAllBytes(scratch["cut.nc"])[..300]);
        scratch.Write("empty.nc", "");
        scratch.Write("notes.txt", "Dish realigned on Tuesday.");
        Assert.Equal(Lines * Columns, reading.Blocks(scratch.Root).Sum(block => block.Count));
        Assert.Equal(["cut.nc", "empty.nc"], reading.Failures.Select(line => line.Split(':')[0]));
        Assert.Contains("notes.txt", Assert.Single(reading.Notes));
    }

    [Fact]
    public void A_scan_without_a_window_band_says_which_would_do()
    {
        Write("a.nc", 8);
        Assert.Empty(reading.Blocks(scratch.Root));
        Assert.Contains("no window band; one of bands 14", Assert.Single(reading.Failures));
    }

    private void Write(string name, byte band, string start = "2020-03-20T17:00:00.0Z", int fineness = 1, Action<short[,], byte[,]> edit = null)
    {
        var (counts, flags) = (new short[Lines * fineness, Columns * fineness], new byte[Lines * fineness, Columns * fineness]);
        for (var i = 0; i < counts.Length; i++)
        {
            counts[i / counts.GetLength(1), i % counts.GetLength(1)] = 2000;
        }

        edit?.Invoke(counts, flags);
        new H5File
        {
            ["Rad"] = new H5Dataset(counts) { Attributes = new() { ["scale_factor"] = 0.05f, ["add_offset"] = -1.5f, ["_FillValue"] = (short)4095 } },
            ["DQF"] = flags,
            ["x"] = Enumerable.Range(0, Columns * fineness).Select(i => 56e-6f * i / fineness).ToArray(),
            ["y"] = Enumerable.Range(0, Lines * fineness).Select(i => 0.1f - 56e-6f * i / fineness).ToArray(),
            ["band_id"] = new[] { band },
            ["planck_fk1"] = 8510.22f,
            ["planck_fk2"] = 1286.27f,
            ["planck_bc1"] = 0.225f,
            ["planck_bc2"] = 0.9992f,
            ["kappa0"] = 0.002f,
            ["goes_imager_projection"] = new H5Dataset(0)
            {
                Attributes = new() { ["longitude_of_projection_origin"] = -75.0, ["perspective_point_height"] = 35786023.0, ["semi_major_axis"] = 6378137.0, ["semi_minor_axis"] = 6356752.31414 },
            },
            Attributes = new() { ["platform_ID"] = "G16", ["scene_id"] = "CONUS", ["time_coverage_start"] = start, ["time_coverage_end"] = start },
        }.Write(scratch[name]);
    }
}
