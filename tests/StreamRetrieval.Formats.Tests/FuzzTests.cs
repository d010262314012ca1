using System.Buffers.Binary;
using System.Text;
using StreamRetrieval.Formats.Messages;
using StreamRetrieval.Formats.Profiles;
using StreamRetrieval.Physics.Sensors;
using StreamRetrieval.Retrievals.Imager;
using StreamRetrieval.Retrievals.Simulation;
using Xunit.Abstractions;

namespace StreamRetrieval.Formats.Tests;

/// <summary>Damaged input gives a result or a clear refusal. <c>STREAMRETRIEVAL_FUZZ=100000</c> makes it the long run.</summary>
public sealed class FuzzTests(ITestOutputHelper output) : IDisposable
{
    private const long MostBytes = 1_000_000_000;

    private static readonly int Rounds = int.TryParse(Environment.GetEnvironmentVariable("STREAMRETRIEVAL_FUZZ"), out var rounds) ? rounds : 1500;
    private static readonly TimeSpan Hang = TimeSpan.FromSeconds(5);
    private static readonly DateTime Time = new(2023, 4, 13, 6, 30, 0, DateTimeKind.Utc);
    private static readonly int[] Edges = [0, 1, -1, 2, 16, 127, 255, 256, 32_767, 65_535, 1 << 20, 1 << 24, int.MaxValue, int.MinValue];
    private static readonly string[] Words = ["", ",", ";", "\t", "\n", "\"", "-", "1e99", "NaN", "9999999999999999999", "#", "%RAW%", "٣", "\0", "13/13/13", "0,5"];

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("HDF4")]
    [InlineData("classic netCDF")]
    [InlineData("GRIB2")]
    [InlineData("AAPP")]
    [InlineData("text")]
    [InlineData("Arrow")]
    public async Task No_mutation_crashes_hangs_or_exhausts_a_parser(string parser)
    {
        var (seeds, random, unclear, refused, largest) = (Seeds(parser), new Random(1), new Dictionary<string, int>(), 0, 0L);
        Assert.All(seeds, seed => Assert.Empty(Read(seed.Bytes, seed.IsProfile, out _)));
        for (var round = 0; round < Rounds; round++)
        {
            var (bytes, isProfile) = seeds[round % seeds.Length];
            var (mutant, allocated) = (Mutate(bytes, parser == "text", random), 0L);
            var failures = await Task.Run(() => Read(mutant, isProfile, out allocated)).WaitAsync(Hang);
            (refused, largest) = (refused + Math.Sign(failures.Count), Math.Max(largest, allocated));
            Assert.True(allocated < MostBytes, $"Round {round} allocated {allocated:N0} bytes.");

            // These words stand before an exception that no parser meant to throw.
            failures.Where(failure => failure.Contains("it is damaged (")).ToList().ForEach(failure => unclear.TryAdd(string.Concat(failure.Where(letter => !char.IsDigit(letter))), round));
        }

        Assert.True(unclear.Count == 0, string.Join('\n', unclear));
        Assert.InRange(refused, Rounds / 100, Rounds - Rounds / 100);
        output.WriteLine($"{parser}: {refused} of {Rounds} refused; the most allocated was {largest / 1e6:0} MB");
    }

    private static (byte[] Bytes, bool IsProfile)[] Seeds(string parser) => parser switch
    {
        "HDF4" => [(Kept("linked.hdf"), false), (Kept("chunked.hdf"), false)],
        "classic netCDF" => [(Kept("aeri.cdf"), false), (Kept("forecast.nc"), true)],
        "GRIB2" => [(Kept("forecast.grib2"), true)],
        "AAPP" =>
        [
            (Records(4608, [(24, 19), (28, 12), (44, 2023), (48, 103), (72, 1)], [(4, 2023), (8, 103), (2228, 25_000)]), false),
            (Records(6656, [(24, 19), (28, 5), (44, 2023), (48, 103), (72, 1)], [(4, 2023), (8, 103), (1504, 25_000)]), false),
            (Records(22_016, [(72, 8), (76, 3), (84, 2023 | 103 << 16), (128, 1), (292, 928_900), (300, 1_000_000)], [(2, 2023 | 103 << 16), (260, 90_000_000), (1270, 500)]), false),
            (Records(4608, [(25, 0x5249482E), (29, 0x2E58), (72, 8), (84, 2023 | 103 << 16), (128, 1)], [(2, 2023 | 103 << 16), (284, 90_000_000)]), false),
        ],
        "text" =>
        [
            (Text("Pass 7\ntime;latitude;longitude;view_zenith;surface;bt_14\n13.04.2023 06:30;10,5;-30;10;sea;210,25\n13.04.2023 06:31;11;-30;12;\"land\";-9999\n"), false),
            (Text("% 04/13/2023, GMT = 0630\n" + string.Concat(Enumerable.Range(900, 21).Select(cm1 => $"{cm1} 40.5\n"))), false),
            (Text("profile,time,pressure_hpa,temperature_k,relative_humidity\na,2023-04-13T06:00Z,1000,290,80\na,2023-04-13T06:00Z,500,260,30\n"), true),
            (Text("%TITLE%\n XYZ 230413/0600\n%RAW%\n1000, 100, 15, 10, 0, 0\n500, 5600, -15, -25, 0, 0\n%END%\n"), true),
            (Text("<H2>Observations at 06Z 13 Apr 2023</H2>\n 1000.0    100   15.0   10.0\n  500.0   5600  -15.0  -25.0\n</PRE>\n"), true),
            (Text("#USM00000001 2023 04 13 06 0600    2\n21     0 100000   100   150   800    50\n10   100  50000  5600  -150   300   100\n"), true),
        ],
        _ =>
        [
            (InputMessage.Encode(Strip.Split(new SimulatedPass(SensorCatalog.Get("avhrr-n19"), 1, 1).Strips().First().Block with { Profiles = [] }, mostColumns: 1).First()).Body.ToArray(), false),
            (File.ReadAllBytes(Repository.At("tests/StreamRetrieval.Formats.Tests/Stored/spectra-1.arrows")), false),
        ],
    };

    private static byte[] Kept(string name) => File.ReadAllBytes(Repository.At("tests/StreamRetrieval.Formats.Tests/Seeds/" + name));

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text);

    private static byte[] Records(int length, (int At, int Value)[] header, (int At, int Value)[] line)
    {
        var bytes = new byte[2 * length];
        Array.ForEach([.. header, .. line.Select(field => (At: field.At + length, field.Value))], field => BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(field.At), field.Value));
        return bytes;
    }

    // Most changes go beside a byte that is not zero, as that is where a file's structure is.
    private static byte[] Mutate(byte[] seed, bool isText, Random random)
    {
        var bytes = seed.ToArray();
        for (var changes = random.Next(1, 5); changes > 0 && bytes.Length > 8; changes--)
        {
            var at = Math.Clamp(Enumerable.Range(0, 3000).Select(_ => random.Next(bytes.Length)).FirstOrDefault(place => bytes[place] != 0) - random.Next(4), 0, bytes.Length - 4);
            switch (random.Next(20))
            {
                case 0:
                    bytes = bytes[..at];
                    break;
                case 1:
                    bytes = [.. bytes[..at], .. bytes[random.Next(bytes.Length)..]];
                    break;
                case < 12 when isText:
                    bytes = [.. bytes[..at], .. Text(Words[random.Next(Words.Length)]), .. bytes[(at + random.Next(4))..]];
                    break;
                case < 6:
                    BinaryPrimitives.WriteInt32BigEndian(bytes.AsSpan(at), Edges[random.Next(Edges.Length)]);
                    break;
                case < 10:
                    BinaryPrimitives.WriteInt32LittleEndian(bytes.AsSpan(at), Edges[random.Next(Edges.Length)]);
                    break;
                default:
                    bytes[at] ^= (byte)(random.Next(2) == 0 ? 1 << random.Next(8) : random.Next(256));
                    break;
            }
        }

        return bytes;
    }

    private List<string> Read(byte[] bytes, bool isProfile, out long allocated)
    {
        File.WriteAllBytes(scratch["input"], bytes);
        var (reading, before) = (new Reading(), GC.GetAllocatedBytesForCurrentThread());
        _ = isProfile ? ProfileLibrary.Read(scratch["input"], reading).Above(new("site", 20, 10, 0), Time, reading) : (object)reading.All(scratch["input"]);
        allocated = GC.GetAllocatedBytesForCurrentThread() - before;
        return [.. reading.Failures];
    }
}
