using System.Text.Json;
using StreamRetrieval.Retrievals.Microwave;

namespace StreamRetrieval.Retrievals;

internal static class Names
{
    /// <summary>The public name of a phase, a flag or a surface: <c>poor_fit</c> for <c>PoorFit</c>.</summary>
    public static string Of<TName>(TName value)
        where TName : struct, Enum => value switch
        {
            Dimensions.One => "1d",
            Dimensions.Two => "2d",
            _ => JsonNamingPolicy.SnakeCaseLower.ConvertName(value.ToString()),
        };
}
