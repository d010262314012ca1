using StreamRetrieval.Retrievals.Imager;

namespace StreamRetrieval.Retrievals.Microwave;

/// <summary>One method's answer for each row of a sounder's product. NaN means not retrieved.</summary>
internal sealed class SounderAnswer(string? method, int rows, params Quantity[] more)
{
    public static readonly Quantity MedianDiameter = new("mass_median_diameter_um", "µm", "The diameter of a solid ice sphere that halves the mass of the crystals.");

    public CloudClass[] Class { get; } = new CloudClass[rows];

    public Dimensions[] Retrieval { get; } = new Dimensions[rows];

    public CloudAnswer Numbers { get; } = new CloudAnswer(method, [], [])
        .With([Quantities.IceWaterPath, Quantities.IceWaterPath.Sd, MedianDiameter, MedianDiameter.Sd, .. more], () => [.. Enumerable.Repeat(float.NaN, rows)]);

    /// <summary>One of the further columns.</summary>
    public float[] More(int index) => Numbers.Columns[4 + index].Values;

    /// <param name="size">Null if only the water path was retrieved.</param>
    public void Set(int row, (float Value, float Sd) path, (float Value, float Sd)? size)
    {
        var columns = Numbers.Columns;
        (Retrieval[row], columns[0].Values[row], columns[1].Values[row]) = (size is null ? Dimensions.One : Dimensions.Two, path.Value, path.Sd);
        (columns[2].Values[row], columns[3].Values[row]) = size ?? (float.NaN, float.NaN);
    }
}

/// <summary>A sounder block's products: a row for each of its views that lies on the Earth.</summary>
/// <param name="Pixel">Each row's place in <paramref name="Block"/>.</param>
/// <param name="Views">Those that could be retrieved.</param>
internal sealed record SounderProduct(ScanBlock Block, int[] Pixel, Quality[] Quality, List<SounderView> Views, SounderAnswer Best);
