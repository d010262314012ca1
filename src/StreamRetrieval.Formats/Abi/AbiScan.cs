using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Physics.Geometry;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals;
using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Formats.Abi;

/// <summary>The band files of one ABI scan, read together strip by strip.</summary>
internal sealed class AbiScan
{
    private readonly Sensor sensor;
    private readonly AbiBandFile grid;
    private readonly List<AbiBandFile> bands;
    private readonly ProfileLibrary profiles;
    private readonly IInputReport report;

    private AbiScan(List<AbiBandFile> files, ProfileLibrary profiles, IInputReport report)
    {
        (sensor, this.profiles, this.report) = (SensorCatalog.Get("abi-" + files[0].Platform), profiles, report);
        var thermal = sensor.Channels.Where(channel => channel.Role != BandRole.Ozone).OrderBy(channel => Math.Abs(channel.WavelengthUm - 11)).ToList();
        bands = [.. thermal.Select(channel => files.Find(file => file.Band == channel.Band)).OfType<AbiBandFile>()];
        grid = bands.Find(file => thermal.Exists(channel => channel.Band == file.Band && channel.IsWindow))
            ?? throw new InvalidDataException($"its scan has no window band; one of bands {string.Join(", ", thermal.Where(channel => channel.IsWindow).Select(channel => channel.Band))} is needed");
        bands.AddRange(sensor.Reflective.Select(channel => files.Find(file => file.Band == channel.Band)).OfType<AbiBandFile>().Take(1));
    }

    private string Key => grid.Family;

    private string Scene => SceneName.Of(Key, grid.Start);

    /// <summary>A scan is complete with every thermal band that is used, and one solar band.</summary>
    public static Gathering Gather(List<AbiBandFile> files)
    {
        var sensor = SensorCatalog.Get("abi-" + files[0].Platform);
        var isComplete = sensor.Channels.All(channel => channel.Role == BandRole.Ozone || Has(channel.Band)) && Has(sensor.Reflective[0].Band);
        return new(files, isComplete, (settings, report) =>
        {
            var scan = new AbiScan(files, settings.Profiles, report);
            if (sensor.Name != "abi-" + files[0].Platform)
            {
                report.Note($"abi-{files[0].Platform} has no tables of its own, and uses those of {sensor.Name}");
            }

            return new Source(scan.Scene, (long)scan.grid.Lines * scan.grid.Columns, Strip.MarkLast(scan.Blocks()));
        });

        bool Has(string band) => files.Exists(file => file.Band == band);
    }

    private IEnumerable<ScanBlock> Blocks()
    {
        if (report.Try(grid.Path, grid.Grid) is not ({ } view, var x, var y))
        {
            yield break;
        }

        var readers = bands.Select(band => report.Try(band.Path, () => Open(band))).ToArray();
        try
        {
            for (var top = 0; top < grid.Lines; top += Strip.Lines)
            {
                var count = Math.Min(Strip.Lines, grid.Lines - top);
                DateTime[] times = [.. Enumerable.Range(top, count).Select(line => grid.Start + (grid.End - grid.Start) * (line + 0.5) / grid.Lines)];
                var suns = Array.ConvertAll(times, Sun.At);
                List<ScanBlock> blocks = [.. from left in Enumerable.Range(0, (grid.Columns - 1) / Strip.MostColumns + 1).Select(block => block * Strip.MostColumns)
                                             let width = Math.Min(Strip.MostColumns, grid.Columns - left)
                                             let geometry = view.Locate(x.AsSpan(left, width), y.AsSpan(top, count), suns)
                                             where !Array.TrueForAll(geometry.Latitude, float.IsNaN)
                                             select new ScanBlock(new(Key, Scene, top, left, count, width, IsImage: true, EndsScene: false), sensor, Strip.Times(times, width), geometry)];
                var isSunlit = !IsThermal(bands[^1]) && blocks.Exists(block => block.Geometry.SolarZenith.Any(zenith => zenith < 90));
                var wanted = Hold(readers, top, count, isSunlit);
                foreach (var block in blocks)
                {
                    yield return profiles.Complete(Fill(block, wanted), grid.Start, report);
                }
            }
        }
        finally
        {
            Array.ForEach(readers, reader => reader?.Dispose());
        }
    }

    private AbiBandReader Open(AbiBandFile band)
    {
        var fineness = band.Lines / grid.Lines;
        return fineness > 0 && (band.Lines, band.Columns) == (fineness * grid.Lines, fineness * grid.Columns)
            ? new AbiBandReader(band, fineness, IsThermal(band))
            : throw new InvalidDataException($"its {band.Lines} x {band.Columns} pixels do not fit the scan's {grid.Lines} x {grid.Columns}");
    }

    private bool IsThermal(AbiBandFile band) => sensor.Channels.Any(channel => channel.Band == band.Band);

    // The bands are inflated side by side. One that breaks is reported once, and left out from there on.
    private List<(AbiBandFile Band, AbiBandReader Reader)> Hold(AbiBandReader?[] readers, int top, int count, bool isSunlit)
    {
        int[] wanted = [.. Enumerable.Range(0, readers.Length).Where(i => readers[i] is not null && (isSunlit || IsThermal(bands[i])))];
        Parallel.ForEach(wanted.Where(i => !readers[i]!.Holds(top, count)), new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount }, i =>
        {
            if (!report.Try(bands[i].Path, () => readers[i]!.Hold(top, count)))
            {
                readers[i]!.Dispose();
                readers[i] = null;
            }
        });
        return [.. wanted.Where(i => readers[i] is not null).Select(i => (bands[i], readers[i]!))];
    }

    private ScanBlock Fill(ScanBlock block, List<(AbiBandFile Band, AbiBandReader Reader)> held)
    {
        var (suspect, zenith) = (new bool[block.Count], block.Geometry.SolarZenith);
        var read = held.ToLookup(each => IsThermal(each.Band), each => (each.Band.Band, each.Reader.Read(block.Place, suspect)));
        foreach (var (_, factor) in read[false])
        {
            for (var pixel = 0; pixel < factor.Length; pixel++)
            {
                factor[pixel] = zenith[pixel] < 90 ? factor[pixel] / float.CosPi(zenith[pixel] / 180) : float.NaN;
            }
        }

        return block with
        {
            BrightnessK = read[true].Any() ? read[true].ToDictionary() : new() { [grid.Band] = [.. suspect.Select(_ => float.NaN)] },
            Reflectance = read[false].ToDictionary(),
            Suspect = suspect,
        };
    }
}
