using System.Numerics;
using StreamRetrieval.Physics.Microwave;

namespace StreamRetrieval.Physics.Tests;

/// <summary>Against PyRTlib, SMRT and the Meissner-Wentz code.</summary>
public class MicrowaveTests
{
    [DataFact]
    public void Gases_absorb_as_in_Rosenkranz_2017() => Assert.All(Reference("gas_absorption"), row =>
    {
        var gas = new MicrowaveGas(new(0, row["p_hPa"], row["T_K"], row["e_hPa"]));
        Close(row["h2o_Np_per_km"], gas.Water(row["f_GHz"]));
        Close(row["o2_Np_per_km"], gas.Oxygen(row["f_GHz"]));
        Close(row["n2_Np_per_km"], gas.Nitrogen(row["f_GHz"]));
    });

    [DataFact]
    public void Water_ice_and_sea_have_their_permittivities()
    {
        Assert.All(Reference("liquid_permittivity"), row => Close(row, "tkc", Permittivity.Water(row["f_GHz"], row["T_K"])));
        Assert.All(Reference("ice_permittivity"), row => Close(row, "eps", Permittivity.Ice(row["f_GHz"], row["T_K"])));
        Assert.All(Reference("sea_permittivity"), row => Close(row, "mw", Permittivity.Sea(row["f_GHz"], row["T_K"], row["salinity_psu"])));
    }

    [DataFact]
    public void The_sea_emits_more_in_a_wind() => Assert.All(Reference("sea_emissivity"), row =>
    {
        var (vertical, horizontal) = SeaSurface.Emissivity(row["f_GHz"], row["T_K"], row["angle_deg"], row["wind_m_per_s"], row["salinity_psu"]);
        Close(row["with_wind_ev"] + row["with_wind_eh"], vertical + horizontal);
        if (row["angle_deg"] > 20)
        {
            Close(row["with_wind_ev"], vertical);
        }
    });

    [DataFact]
    public void Clear_skies_are_as_bright_as_the_reference()
    {
        Assert.All(Reference("brightness_temperature"), row => Upward(row, row["f_GHz"]));
        Assert.All(Reference("183_double_sideband"), row => Upward(row, 183.31 - row["offset_GHz"], 183.31 + row["offset_GHz"]));
    }

    private static void Upward(Row row, params double[] sidebands)
    {
        var given = Afgl.Value[row.Text("atmosphere")].ToList();
        List<AirLevel> levels = [.. given.Zip(given.Skip(1)).SelectMany(pair => Enumerable.Range(0, 5).Select(step => Between(pair.First, pair.Second, step / 5.0)))];
        var gases = levels.ConvertAll(level => new MicrowaveGas(level));
        var columns = Array.ConvertAll(sidebands, ghz => new MicrowaveColumn(
            ghz, [.. levels.Select(level => (float)level.Kelvin)], MicrowaveColumn.Depths(levels, [.. gases.Select(gas => gas.Water(ghz) + gas.Oxygen(ghz) + gas.Nitrogen(ghz))])));
        foreach (var (name, emissivity) in new[] { ("tb_up_emis1_K", 1), ("tb_up_emis06_K", 0.6f) })
        {
            Assert.Equal(row[name], columns.Average(column => column.Brightness((float)(1 / double.CosPi(row["angle_deg"] / 180)), emissivity, (float)levels[0].Kelvin)), 0.3);
        }
    }

    private static Lazy<ILookup<string, Row>> Afgl { get; } = new(() => ReferenceData.Csv(ReferenceData.At("microwave/afgl_atmospheres.csv")).ToLookup(row => row.Text("atmosphere")));

    private static AirLevel Between(Row low, Row high, double share)
    {
        return new(double.Lerp(low["z_km"], high["z_km"], share), Log("p_hPa"), double.Lerp(low["T_K"], high["T_K"], share), Log("p_hPa") * Log("h2o_ppmv") * 1e-6);

        double Log(string column) => low[column] * Math.Pow(high[column] / low[column], share);
    }

    private static List<Row> Reference(string name) => ReferenceData.Csv(ReferenceData.At($"microwave/ref_{name}.csv"));

    private static void Close(double expected, double actual) => Assert.Equal(expected, actual, 0.001 * expected + 1e-15);

    private static void Close(Row row, string model, Complex actual)
    {
        Close(row[model + "_re"], actual.Real);
        Close(row[model + "_im"], actual.Imaginary);
    }
}
