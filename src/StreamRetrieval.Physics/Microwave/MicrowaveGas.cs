namespace StreamRetrieval.Physics.Microwave;

/// <summary>The air at one height.</summary>
internal readonly record struct AirLevel(double HeightKm, double PressureHpa, double Kelvin, double VapourHpa);

/// <summary>The absorption of one level's air from 10 to 340 GHz, in Np/km, by the 2017 model of Rosenkranz. It has no ozone.</summary>
internal sealed class MicrowaveGas
{
    /// <summary>The lines, the sea's wind fit, and the <see cref="IceLayerTable"/>.</summary>
    public static readonly Dictionary<string, float[]> Tables = TableFile.ReadEmbedded("microwave");

    /// <summary>A water line ends this far from its centre. The continuum holds the rest.</summary>
    private const double CutOffGhz = 750;

    private static readonly float[][] WaterLines = [.. Tables["water"].Chunk(8)], OxygenLines = [.. Tables["oxygen"].Chunk(6)];

    private readonly (double Centre, double Strength, double Width)[] water;
    private readonly (double Centre, double Strength, double Width, double Mixing)[] oxygen;
    private readonly double continuum, oxygenScale, broadening, theta, nitrogen;

    public MicrowaveGas(AirLevel air)
    {
        var density = 216.675 * air.VapourHpa / air.Kelvin;
        var (vapour, ratio) = (density * air.Kelvin / 217, 296 / air.Kelvin);
        var (dry, logRatio) = (air.PressureHpa - vapour, Math.Log(ratio));
        theta = 300 / air.Kelvin;
        water = Array.ConvertAll(WaterLines, line =>
        {
            var (ghz, strength, energy, byAir, airPower, shift, bySelf, selfPower) = (line[0], line[1], line[2], line[3], line[4], line[5], line[6], line[7]);
            var width = 0.001 * byAir * dry * Math.Exp(airPower * logRatio);
            return (ghz + shift * width, 1.06443e12 * density * strength * Math.Exp(2.5 * logRatio + energy * (1 - ratio)) / (ghz * ghz), width + 0.001 * bySelf * vapour * Math.Exp(selfPower * logRatio));
        });
        continuum = (5.96e-10 * dry * Math.Pow(theta, 3) + 1.42e-8 * vapour * Math.Pow(theta, 7.5)) * vapour;

        (broadening, oxygenScale) = (0.001 * (dry * Math.Pow(theta, 0.8) + 1.2 * vapour * theta), 1.6097e11 * dry * Math.Pow(theta, 3));
        oxygen = Array.ConvertAll(OxygenLines, line =>
        {
            var (ghz, strength, energy, width, mixing, mixingSlope) = ((double)line[0], line[1], line[2], line[3], line[4], line[5]);
            return (ghz, strength * Math.Exp(energy * (1 - theta)) / (ghz * ghz), width * broadening, (mixing + mixingSlope * (theta - 1)) * broadening);
        });
        nitrogen = 1.34 * 6.5e-14 * Math.Pow(air.PressureHpa - air.VapourHpa, 2) * Math.Pow(theta, 3.6);
    }

    public double Water(double ghz)
    {
        var sum = continuum;
        foreach (var (centre, strength, width) in water)
        {
            sum += strength * (Shape(ghz - centre, width) + Shape(ghz + centre, width));
        }

        return sum * ghz * ghz;

        static double Shape(double off, double width) => Math.Abs(off) > CutOffGhz ? 0 : width / (off * off + width * width) - width / (CutOffGhz * CutOffGhz + width * width);
    }

    public double Oxygen(double ghz)
    {
        var (sum, relaxation) = (0.0, 0.56 * broadening);
        foreach (var (centre, strength, width, mixing) in oxygen)
        {
            var (near, far) = (ghz - centre, ghz + centre);
            sum += strength * ((width + near * mixing) / (near * near + width * width) + (width - far * mixing) / (far * far + width * width));
        }

        return oxygenScale * ghz * ghz * (Math.Max(sum, 0) + 1.584e-17 * relaxation / (theta * (ghz * ghz + relaxation * relaxation)));
    }

    public double Nitrogen(double ghz) => nitrogen * ghz * ghz * (0.5 + 0.5 / (1 + ghz * ghz / (450 * 450)));
}
