using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Inputs;
using StreamRetrieval.Formats.Tables;

namespace StreamRetrieval.Formats.Forecasts;

/// <summary>The fields of a GRIB2 file that describe the air and the ground at one moment.</summary>
internal static class GribFile
{
    private const int Grid = 3, Product = 4, Packing = 5, Bitmap = 6, Data = 7;
    private const int Ground = 1, Isobaric = 100, AboveGround = 103;

    public static List<ForecastField> Describe(string path)
    {
        using var file = InputFile.Open(path);
        var fields = new List<ForecastField>();
        for (long start = 0, length; start + 16 <= file.Length; start += length)
        {
            var head = file.ReadAt(start, 16);
            length = head is not [(byte)'G', (byte)'R', (byte)'I', (byte)'B', ..] ? head.ContainsAnyExcept<byte>(0) ? throw new InvalidDataException($"there is no GRIB message at byte {start}") : file.Length
                : head[7] != 2 ? throw new InvalidDataException($"it is GRIB edition {head[7]}, and only edition 2 is read")
                : new BigEndianReader(head, 10).Bits(48) is >= 20 and var size && size <= file.Length - start ? size : throw new InvalidDataException("it is cut short");
            fields.AddRange(head[0] == 0 ? [] : Message(path, file, start + 16, start + length - 4, discipline: head[6]));
        }

        return fields;
    }

    // A message may hold several fields. Each section then stands until another of its number comes.
    private static IEnumerable<ForecastField> Message(string path, Stream file, long at, long end, int discipline)
    {
        var (sections, hasBitmap) = (new Dictionary<int, (long Start, int Length)>(), false);
        for (int length; at < end; at += length)
        {
            var head = new BigEndianReader(file.ReadAt(at, 6));
            length = head.Int32() is >= 5 and var size && size <= end - at ? size : throw new InvalidDataException($"the section at byte {at} is damaged");
            var (number, indicator) = (head.Byte(), head.Byte());
            hasBitmap = number == Bitmap ? indicator != 255 : hasBitmap;
            if (number != Bitmap || indicator == 0)
            {
                sections[number] = (at, length);
            }

            if (number == Data && Identify(discipline, Bytes(file, Section(Product))) is var (what, hpa, lead))
            {
                var (run, grid, packing) = (Run(Bytes(file, Section(1))), Geometry(Bytes(file, Section(Grid))), new GribPacking(Bytes(file, Section(Packing))));
                var (data, bitmap) = (Section(Data), hasBitmap ? Section(Bitmap) : default);
                packing.RequireKnown();
                yield return new(what, hpa, run + lead, grid, () =>
                {
                    using var again = InputFile.Open(path);
                    return packing.Unpack(Bytes(again, data), bitmap.Length > 0 ? Bytes(again, bitmap) : null, grid.Points);
                })
                { Path = path, Run = run };
            }
        }

        (long Start, int Length) Section(int number) => sections.TryGetValue(number, out var place) ? place : throw new InvalidDataException($"a message has no section {number}");
    }

    private static byte[] Bytes(Stream file, (long Start, int Length) section) => file.ReadAt(section.Start, section.Length);

    private static DateTime Run(byte[] identification) => new BigEndianReader(identification, 12) is var time && TextTimes.Parse($"{time.UInt16():0000}-{time.Byte()}-{time.Byte()} {time.Byte()}:{time.Byte()}:{time.Byte()}", null) is { } run
        ? run : throw new InvalidDataException("its date is impossible, or before 1960");

    // Templates 4.0 and 4.1 are of one moment. The others are means, sums and the like.
    private static (Weather, float Hpa, TimeSpan Lead)? Identify(int discipline, byte[] section)
    {
        var product = new BigEndianReader(section, 7);
        if (product.UInt16() > 1)
        {
            return null;
        }

        var (category, number, unit, lead) = (product.Byte(), product.Byte(), product.Skip(6).Byte(), product.SignAndSize(32));
        var (surface, level, isLayer) = (product.Byte(), Math.Pow(10, -product.SignAndSize(8)) * product.Int32(), product.Byte() != 255);
        Weather? what = isLayer ? null : (discipline, category, number, surface) switch
        {
            (0, 0, 0, Isobaric) => Weather.Temperature,
            (0, 1, 0, Isobaric) => Weather.SpecificHumidity,
            (0, 1, 1, Isobaric) => Weather.RelativeHumidityPercent,
            (0, 3, 0, Ground) => Weather.GroundPressure,
            (0, 3, 5, Ground) => Weather.GroundHeight,
            (0, 0, 0 or 17, Ground) => Weather.SkinTemperature,
            (0, 0, 0, AboveGround) when level == 2 => Weather.ScreenTemperature,
            (0, 1, 13, Ground) => Weather.SnowWaterKgM2,
            (10, 2, 0, Ground) => Weather.SeaIceShare,
            _ => null,
        };
        return what is null ? null : (what.Value, surface == Isobaric ? (float)(level / 100) : 0, TimeSpan.FromMinutes(Math.Abs(lead) > 100_000 ? throw new InvalidDataException("its forecast time is impossible") : lead * unit switch
        {
            0 => 1.0,
            1 => 60,
            2 => 1440,
            10 or 11 or 12 => 180 << unit - 10,
            13 => 1 / 60.0,
            _ => throw new InvalidDataException($"its forecast time is in unit {unit}, which is not read"),
        }));
    }

    private static LatLonGrid Geometry(byte[] section)
    {
        const int Northward = 64;
        var grid = new BigEndianReader(section, 12);
        if (grid.UInt16() is not 0 and var template)
        {
            throw new InvalidDataException($"its grid is template 3.{template}, and only a regular one of latitude and longitude (3.0) is read");
        }

        var (columns, rows, north, east) = (grid.Skip(16).Int32(), grid.Int32(), grid.Skip(8).SignAndSize(32) / 1e6, grid.SignAndSize(32) / 1e6);
        var (lastNorth, lastEast, order) = (grid.Skip(1).SignAndSize(32) / 1e6, grid.SignAndSize(32) / 1e6, grid.Skip(8).Byte());
        return (order & ~Northward) == 0 ? new(north, rows > 1 ? (lastNorth - north) / (rows - 1) : 1, rows, east, columns > 1 ? (lastEast - east + (lastEast > east ? 0 : 360)) / (columns - 1) : 1, columns)
            : throw new InvalidDataException($"its points are in scanning mode {order}, and only rows that run east are read");
    }
}
