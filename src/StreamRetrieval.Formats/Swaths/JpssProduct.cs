using System.Globalization;
using StreamRetrieval.Formats.Containers;
using StreamRetrieval.Formats.Inputs;

namespace StreamRetrieval.Formats.Swaths;

/// <summary>One product in a JPSS SDR file, such as <c>VIIRS-M15-SDR</c> or <c>ATMS-SDR-GEO</c>. A file may hold several.</summary>
/// <param name="Scans">Of each granule of its aggregate.</param>
internal sealed record JpssProduct(string Path, string Name, string Sensor, DateTime Start, int[] Scans) : FilePart(Path, Sensor, Start)
{
    private const int MostGranules = 2000;

    public bool IsGeolocation => Name is "ATMS-SDR-GEO" or "VIIRS-MOD-GEO" or "VIIRS-MOD-GEO-TC";

    public static bool Recognises(ArrayFile file) => file is Hdf5File && file.Has("All_Data") && file.Has("Data_Products");

    public static List<FilePart> Describe(Hdf5File file)
    {
        var platform = Platforms.Jpss(file.RequiredText("", "Platform_Short_Name"));
        List<FilePart> products = [.. file.Children("Data_Products").Where(IsRead).Select(name =>
        {
            var aggregate = $"Data_Products/{name}/{name}_Aggr";
            var start = DateTime.ParseExact(
                file.RequiredText(aggregate, "AggregateBeginningDate") + file.RequiredText(aggregate, "AggregateBeginningTime")[..6], "yyyyMMddHHmmss", CultureInfo.InvariantCulture, DateTimeStyles.AssumeUniversal | DateTimeStyles.AdjustToUniversal);
            var granules = file.Number(aggregate, "AggregateNumberGranules") is >= 1 and <= MostGranules and var count ? (int)count : throw new InvalidDataException($"its {name} does not say how many granules it has");
            return new JpssProduct(file.Path, name, $"{name.Split('-')[0].ToLowerInvariant()}-{platform}", start,
                [.. Enumerable.Range(0, granules).Select(granule => (int)Math.Clamp(file.Number($"Data_Products/{name}/{name}_Gran_{granule}", "N_Number_Of_Scans") ?? 0, 0, 1000))]);
        })];
        return products.Count > 0 ? products : throw new NotAnInputException("it holds no JPSS product that is read");
    }

    /// <summary>The path of one of its arrays.</summary>
    public string this[string array] => $"All_Data/{Name}_All/{array}";

    public override Gathering Gather(IReadOnlyList<FilePart> parts) => new JpssGranule([.. parts.Cast<JpssProduct>()]).AsGathering();

    private static bool IsRead(string name) => name is "ATMS-SDR" or "ATMS-SDR-GEO" or "VIIRS-MOD-GEO" or "VIIRS-MOD-GEO-TC" || (name.StartsWith("VIIRS-M", StringComparison.Ordinal) && name.EndsWith("-SDR", StringComparison.Ordinal));
}
