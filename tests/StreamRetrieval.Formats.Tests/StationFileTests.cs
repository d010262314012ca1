using System.IO.Compression;
using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Tests;

public sealed class StationFileTests : IDisposable
{
    private readonly Scratch scratch = new();
    private readonly Reading reading = new();

    public void Dispose() => scratch.Dispose();

    [UnixTheory("satpy", "hrepack", "data")]
    [InlineData("viirs-sdr", "viirs-npp", 0.001)]
    [InlineData("viirs-sdr-packed", "viirs-npp", 0.001)]
    [InlineData("viirs-l1b", "viirs-n20", 0.001)]
    [InlineData("modis", "modis-terra", 0.001)]
    [InlineData("modis-deflated", "modis-terra", 0.001)]
    [InlineData("modis-chunked", "modis-terra", 0.001)]
    [InlineData("modis-alone", "modis-terra", 0.005)]
    [InlineData("avhrr", "avhrr-n19", 0.005)]
    [InlineData("avhrr-big-endian", "avhrr-n19", 0.005)]
    [InlineData("mhs", "mhs-metop-b", 0.001)]
    [InlineData("mhs-big-endian", "mhs-metop-b", 0.001)]
    [InlineData("hirs", "hirs4-n19", 0.001)]
    public void A_file_written_to_its_specification_reads_as_in_Satpy_gzipped_or_not(string format, string sensor, double degrees)
    {
        Programs.Run(Programs.Python, Repository.At("tests/interop/station_files.py"), format, scratch.Root, ReferenceData.At("satellite/modis-geolocation/modis_test_data.h5"));
        var (blocks, expected) = (reading.Blocks(scratch["in"]), ReferenceData.Csv(scratch["expected.csv"]).FindAll(row => row.Text("latitude") != "nan"));
        Assert.Empty(reading.Failures);
        Assert.Equal(($"{sensor}-20230413T063000Z", new DateTime(2023, 4, 13, 6, 30, 0)), (blocks[0].Scene, blocks[0].Time(0)));
        Assert.Equal(expected.Count, blocks.Sum(block => Enumerable.Range(0, block.Count).Count(block.IsOnEarth)));
        foreach (var row in expected)
        {
            var (block, pixel) = Find(blocks, (int)row["line"], (int)row["column"]);
            Assert.Equal(row["latitude"], block.Geometry.Latitude[pixel], degrees);
            Assert.Equal(0, Math.IEEERemainder(row["longitude"] - block.Geometry.Longitude[pixel], 360), 2 * degrees);

            // Between tie points, Satpy's splines round off the kink at nadir.
            Assert.Equal(row["view_zenith"], block.Geometry.ViewZenith[pixel], degrees > 0.001 ? 0.5 : 0.011);
            Assert.All(row.Columns.Keys.Skip(5), band => Assert.Equal(row.Text(band) == "nan" ? double.NaN : row[band], block.BrightnessK[band[3..]][pixel], 0.05));
        }

        Directory.CreateDirectory(scratch["packed"]);
        foreach (var (index, path) in Directory.GetFiles(scratch["in"]).Index())
        {
            using var packed = new GZipStream(File.Create(scratch[$"packed/{index}"]), CompressionLevel.Fastest);
            packed.Write(File.ReadAllBytes(path));
        }

        Assert.Equal(blocks[^1].BrightnessK, reading.Blocks(scratch["packed"])[^1].BrightnessK);
    }

    [DataTheory]
    [InlineData("viirs-vgac/VGAC_VNPP02MOD_A2012365_2304_n06095_K005.nc", 5, 400, "m15", 236.94)]
    [InlineData("viirs-vgac/VGAC_VJ102MOD_A2018305_1042_n004946_K005.nc", 5, 400, "m15", 289.83)]
    [InlineData("viirs-vgac/VGAC_VJ102MOD_A2018305_1042_n004946_K005.nc", 5, 0, "m15", double.NaN)]
    [InlineData("avhrr-gac-fdr-19810330", 5, 200, "4", 278.86)]
    [InlineData("hirs", 0, 0, "8", 293.69)]
    [InlineData("atms-sdr-sahara-20181022", 6, 48, "16", 278.42)]
    [InlineData("atms-sdr-sahara-20181022", 6, 48, "17", 282.98)]
    public void A_real_file_gives_its_check_value(string path, int line, int column, string band, double kelvin)
    {
        var (block, pixel) = Find(reading.Blocks(ReferenceData.At("satellite/" + path)), line, column);
        Assert.Equal(kelvin, block.BrightnessK[band][pixel], 0.01);
        Assert.Empty(reading.Failures);
    }

    [DataTheory]
    [InlineData("modis_aod.hdf", 82.49255, -121.24796, 6825)]
    [InlineData("MOD04_L2.A2001066.0000.004.2003078090622.he2", 68.545685, 178.95108, 7391)]
    public void Real_Hdf4_opens_but_is_refused_if_it_has_no_radiances(string name, double north, double east, int zenith)
    {
        using var file = new Hdf4File(ReferenceData.At("satellite/modis-hdf4-containers/" + name));
        Assert.Equal([(float)north, (float)east, zenith], Array.ConvertAll(["Latitude", "Longitude", "Solar_Zenith"], variable => file.Rows(variable, 100, 1)[60]));
        Assert.Empty(reading.All(file.Path));
        Assert.Contains("no thermal radiances", Assert.Single(reading.Failures));
    }

    [DataFact]
    public void A_granule_without_its_geolocation_or_cut_short_says_so()
    {
        var radiances = Directory.GetFiles(ReferenceData.At("satellite/atms-sdr-sahara-20181022"), "SATMS*")[0];
        File.WriteAllBytes(scratch["half.h5"], File.ReadAllBytes(radiances)[..70_000]);
        Assert.Empty(reading.All(radiances).Concat(reading.All(scratch["half.h5"])));
        Assert.Collection(reading.Failures, text => Assert.Contains("GATMO", text), text => Assert.StartsWith("half.h5: it is cut short", text));
    }

    private static (ScanBlock Block, int Pixel) Find(List<ScanBlock> blocks, int line, int column) =>
        blocks.FindLast(block => block.Place.FirstLine <= line && block.Place.FirstColumn <= column) is { Place: var place } found ? (found, (line - place.FirstLine) * place.Columns + column - place.FirstColumn) : default;
}
