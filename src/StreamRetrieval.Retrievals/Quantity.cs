namespace StreamRetrieval.Retrievals;

/// <summary>A column of numbers in a product, under its public name.</summary>
internal sealed record Quantity(string Name, string Unit, string Meaning)
{
    /// <summary>The column of its one-sigma uncertainty.</summary>
    public Quantity Sd => new(Name + "_sd", Unit, $"One standard deviation of `{Name}`.");

    /// <summary>The same quantity as a published method gives it. With no method, itself.</summary>
    public Quantity Of(string? method) => method is null ? this : this with { Name = $"{method}_{Name}" };
}

/// <summary>The quantities that products hold.</summary>
internal static class Quantities
{
    public static readonly Quantity Phase = new("phase", "", "One of `unknown`, `clear`, `liquid`, `supercooled`, `mixed`, `ice`.");
    public static readonly Quantity CloudProbability = new("cloud_probability", "1", "The chance that there is a cloud.");
    public static readonly Quantity SupercooledProbability = new("supercooled_probability", "1", "The chance that the cloud seen holds liquid below 0 °C.");
    public static readonly Quantity Temperature = new("cloud_temperature_k", "K", "The temperature at which the cloud radiates at 11 µm.");
    public static readonly Quantity Height = new("cloud_height_m", "m", "The height of that temperature above sea level.");
    public static readonly Quantity Pressure = new("cloud_pressure_hpa", "hPa", "The pressure at that height.");
    public static readonly Quantity Emissivity = new("emissivity_11", "1", "The cloud's emissivity at 11 µm, along the line of sight.");
    public static readonly Quantity Beta = new("beta_12_11", "1", "The measured ratio of effective absorption optical depths, 12 over 11 µm.");
    public static readonly Quantity OpticalDepth = new("optical_depth", "1", "The vertical optical depth in visible light.");
    public static readonly Quantity Diameter = new("effective_diameter_um", "µm", "1.5 times the particles' volume over their projected area.");
    public static readonly Quantity LiquidWaterPath = new("liquid_water_path_gm2", "g/m²", "The mass of drops in a vertical column.");
    public static readonly Quantity IceWaterPath = new("ice_water_path_gm2", "g/m²", "The mass of ice in a vertical column.");
    public static readonly Quantity Window = new("bt_11_k", "K", "The measured brightness temperature of the window band nearest 11 µm.");
    public static readonly Quantity ClearWindow = new("clear_bt_11_k", "K", "What that band would measure with no cloud.");
}
