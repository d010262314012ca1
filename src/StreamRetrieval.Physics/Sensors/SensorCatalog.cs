using System.Globalization;
using StreamRetrieval.Physics.Microwave;

namespace StreamRetrieval.Physics.Sensors;

/// <summary>Finds a sensor by name among the rows of <c>Embedded/sensors.txt</c>.</summary>
internal static class SensorCatalog
{
    private static readonly (List<Sensor> Sensors, Dictionary<string, Sensor> StandIns) Rows = Read();

    public static IReadOnlyList<Sensor> All => Rows.Sensors;

    public static IEnumerable<Sensor> Imagers => All.Where(sensor => !sensor.IsSounder);

    /// <summary>The sensor of that name, or the nearest sibling of a platform that has no tables of its own.</summary>
    public static Sensor? Find(string name)
    {
        name = name.Trim().ToLowerInvariant();
        return Rows.Sensors.Find(sensor => sensor.Name == name)
            ?? Rows.StandIns.GetValueOrDefault(name)
            ?? Rows.StandIns.GetValueOrDefault(name.Split('-')[0] + "-*");
    }

    /// <exception cref="InvalidDataException">No instrument has that name.</exception>
    public static Sensor Get(string name) => Find(name)
        ?? throw new InvalidDataException($"unknown sensor '{name}'; the known ones are {string.Join(", ", All.Select(sensor => sensor.Name))}");

    private static (List<Sensor>, Dictionary<string, Sensor>) Read()
    {
        using var reader = new StreamReader(TableFile.OpenEmbedded("sensors.txt"));
        var (sensors, standIns) = (new List<Sensor>(), new Dictionary<string, Sensor>());
        var (channels, reflective, microwave) = (new List<Channel>(), new List<ReflectiveChannel>(), new List<MicrowaveChannel>());
        while (reader.ReadLine() is { } line)
        {
            switch (line.Split(' ', StringSplitOptions.RemoveEmptyEntries))
            {
                case ["sensor", var name, .. var siblings]:
                    sensors.Add(new Sensor(name, channels = [], reflective = [], microwave = []));
                    Array.ForEach(siblings, sibling => standIns.Add(sibling, sensors[^1]));
                    break;
                case ["thermal", var band, var wavenumber, var a, var b, var noise, _]:
                    channels.Add(new(band, (float)Number(wavenumber), Planck.At(Number(wavenumber), Number(a), Number(b)), (float)Number(noise)));
                    break;
                case ["solar", var band, var wavelength]:
                    reflective.Add(new(band, (float)Number(wavelength)));
                    break;
                case ["microwave", var band, var ghz, var offset, var polarisation, var noise]:
                    microwave.Add(new(band, Number(ghz), Number(offset), Enum.Parse<Polarisation>(polarisation, ignoreCase: true), (float)Number(noise)));
                    break;
                case [] or ["#", ..]:
                    break;
                default:
                    throw new InvalidDataException($"sensors.txt: cannot read the row '{line}'");
            }
        }

        return (sensors, standIns);
    }

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
