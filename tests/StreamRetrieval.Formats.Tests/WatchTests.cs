using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Formats.Watching;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Tests;

public sealed class WatchTests : IDisposable
{
    private const string Table = "time,latitude,longitude,view_zenith,bt_14\n2023-04-13T06:30:00Z,10,-30,10,210\n";

    private static readonly WatchTimes Times = new(Settle: TimeSpan.FromSeconds(2), Wait: TimeSpan.FromSeconds(60));

    private readonly Scratch folder = new(), profiles = new();
    private readonly Reading reading = new();
    private DateTime now = DateTime.UnixEpoch;
    private SentLedger ledger;
    private FolderWatch watch;

    public WatchTests() => Restart();

    public void Dispose()
    {
        ledger.Dispose();
        folder.Dispose();
        profiles.Dispose();
    }

    [DataFact]
    public void A_scan_waits_for_a_late_band_and_then_goes_on_without_it_once_even_across_a_restart()
    {
        var bands = Directory.GetFiles(ReferenceData.NightScan).Order().ToList();
        bands[..^1].ForEach(band => File.Copy(band, folder[Path.GetFileName(band)]));
        File.WriteAllBytes(folder["late"], File.ReadAllBytes(bands[^1])[..100_000]);
        Assert.Empty(After(30));
        Assert.Empty(reading.Failures);

        // The eleventh is asked for, but never reaches the broker.
        List<Observation> sent = [.. After(40).Take(11).SkipLast(1)];
        Assert.Contains("late: it is cut short", Assert.Single(reading.Failures));
        Restart();
        sent.AddRange(After(0).Concat(After(70)));
        Assert.Equal(Enumerable.Range(0, 32).Select(strip => 16 * strip), sent.Select(block => ((ScanBlock)block).Place.FirstLine));

        File.Copy(bands[^1], folder["late"], overwrite: true);
        Assert.Empty(After(70));
        Assert.Contains(reading.Notes, note => note.Contains("has been sent"));
    }

    [UnixFact("data", "satpy")]
    public void A_growing_day_file_gives_what_it_gains()
    {
        const string Shorten = "import sys, xarray; xarray.open_dataset(sys.argv[1], decode_cf=False)[['mean_rad', 'wnum']].head(time=int(sys.argv[3])).to_netcdf(sys.argv[2], format='NETCDF3_64BIT', unlimited_dims='time')";
        var day = ReferenceData.At("ground/sgp-20190501-aeri/sgpaerich1C1.b1.20190501.000342.nc");
        var (all, sent) = (new Reading().All(day).ConvertAll(spectrum => spectrum.Id), new List<string>());
        foreach (var records in new[] { 10, 11, all.Count })
        {
            Programs.Run(Programs.Python, "-c", Shorten, day, folder["day.cdf"], $"{records}");
            sent.AddRange(After(3).Select(spectrum => spectrum.Id));
            Assert.Equal(records, sent.Count);
            Restart();
        }

        Assert.Equal(all, sent);
    }

    [Fact]
    public void A_sounding_serves_from_when_it_lands_and_a_bad_file_stops_nothing()
    {
        folder.Write("a.csv", Table);
        folder.Write("bad.csv", Table.Replace("210", "cold"));
        Assert.Empty(((ScanBlock)Assert.Single(After(3))).Profiles);
        profiles.Write("sonde.csv", "pressure_hpa,temperature_k,h2o_g_per_kg\n1000,290,8\n500,260,1\n");
        folder.Write("b.csv", Table);
        Assert.Equal(290, ((ScanBlock)Assert.Single(After(3))).Profiles[0].TemperatureK[0]);
        Assert.Equal("bad.csv: line 2, column bt_14: 'cold' is not a number", Assert.Single(reading.Failures));
    }

    [Fact]
    public void A_second_watch_cannot_share_the_first_ones_record() => Assert.Throws<IOException>(() => new SentLedger(folder[".sent"], now));

    [Fact]
    public void A_record_of_version_1_opens_though_a_crash_cut_its_last_line()
    {
        File.Copy(Repository.At("tests/StreamRetrieval.Formats.Tests/Stored/sent-1.jsonl"), folder[".old"]);
        using var old = new SentLedger(folder[".old"], now);
        Assert.Equal((12, false), (old["viirs-npp-20230413T063000Z"].Messages, old["viirs-npp-20230413T063000Z"].IsDone));
    }

    // One look finds what has changed, and the next reads it. Failures and late scenes are due at the one after.
    private IEnumerable<Observation> After(double seconds) => new[] { 0, Math.Min(seconds, 3), seconds - Math.Min(seconds, 3) }.SelectMany(step => watch.Look(now = now.AddSeconds(step)));

    private void Restart()
    {
        ledger?.Dispose();
        watch = new(folder.Root, new(SensorCatalog.Get("abi-g16"), ProfileLibrary.None), ledger = new(folder[".sent"], now), Times, reading)
        {
            Profiles = new(profiles.Root, Times, reading, path => ProfileFile.Read(path, reading)),
        };
    }
}
