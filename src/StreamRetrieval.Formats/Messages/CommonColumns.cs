using StreamRetrieval.Retrievals;

namespace StreamRetrieval.Formats.Messages;

/// <summary>The columns that mean the same in every topic that has them.</summary>
internal static class CommonColumns
{
    public static readonly Quantity Scene = new("scene", "", "The scan, or the hour of a site, that the row belongs to.");
    public static readonly Quantity Time = new("time", "", "When it was measured.");
    public static readonly Quantity Latitude = new("latitude", "degrees north", "Of the ground that is seen, with no correction for the cloud's height.");
    public static readonly Quantity Longitude = new("longitude", "degrees east", "From -180 to 180.");
    public static readonly Quantity Quality = new("quality", "", "A set of bit flags. CSV has their names, joined by `|`.");
}
