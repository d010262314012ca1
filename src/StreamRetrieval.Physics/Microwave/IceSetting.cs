using StreamRetrieval.Physics.Scattering;

namespace StreamRetrieval.Physics.Microwave;

/// <summary>The ground under a view: its emissivity along the view and over the hemisphere, and its temperature.</summary>
internal readonly record struct MicrowaveGround(float Emissivity, float FluxEmissivity, float SkinK);

/// <summary>All that surrounds a layer of ice at one frequency and angle, summed once, so that each cloud tried in it costs one look-up.</summary>
/// <remarks>What the ice scatters into the view is taken to be even light, as bright as the light that comes at 53°.</remarks>
internal sealed class IceSetting
{
    private const float Diffusivity = (float)TwoStream.Diffusivity;

    private readonly IceLayerTable table;
    private readonly AirPath above;
    private readonly float absorption, baseK, topK, sky, fluxSky, ground, fluxGround, albedo, fluxAlbedo, offsetK;

    /// <param name="bottom">The level of the ice's base.</param>
    public IceSetting(MicrowaveColumn air, int bottom, int top, MicrowaveGround surface, IceLayerTable table)
    {
        // Vapour lies mostly at the layer's base, where it hides little of the ice. So the lowest of its sublayers counts as below it.
        var (below, fluxBelow) = (air.Path(0, bottom + 1, table.Secant), air.Path(0, bottom + 1, Diffusivity));
        (this.table, above, baseK, topK) = (table, air.Path(top, air.Depth.Length, table.Secant), air.LevelK[bottom + 1], air.LevelK[top]);
        (sky, fluxSky, absorption) = (above.Under(air.SpaceK), air.Path(top, air.Depth.Length, Diffusivity).Under(air.SpaceK), air.Depth[(bottom + 1)..top].Sum());
        (ground, albedo) = (below.Over(surface.Emissivity, surface.SkinK), below.Albedo(surface.Emissivity));
        (fluxGround, fluxAlbedo) = (fluxBelow.Over(surface.FluxEmissivity, surface.SkinK), fluxBelow.Albedo(surface.FluxEmissivity));

        // With no ice, the answer is that of the whole column, layer by layer.
        offsetK = air.Brightness(table.Secant, surface.Emissivity, surface.SkinK) - Brightness(default, 0);
    }

    /// <summary>The brightness temperature at the top of the atmosphere.</summary>
    public float Brightness(in IceOptics ice, float pathGm2)
    {
        var (scattering, absorbed) = (ice.Scattering * pathGm2, absorption + ice.Absorption * pathGm2);
        var layer = table.Layer(scattering, absorbed, ice.Asymmetry);

        // Emission comes from the middle of a thin layer, and from the near side of a thick one.
        var deep = table.Secant * MathF.Sqrt(absorbed * (absorbed + scattering * (1 - ice.Asymmetry)));
        var inward = (baseK - topK) * 0.5f / MathF.Sqrt(1 + deep * (1 / 3f + deep / 4));
        var emissivity = 1 - layer.Direct - layer.Diffuse - layer.Reflected;
        var fluxDown = layer.FluxThrough * fluxSky + (1 - layer.FluxThrough - layer.FluxReflected) * (baseK - inward);
        var fluxUp = (fluxGround + fluxAlbedo * fluxDown) / (1 - fluxAlbedo * layer.FluxReflected);
        var down = layer.Direct * sky + layer.Diffuse * fluxSky + layer.Reflected * fluxUp + emissivity * (baseK - inward);
        var up = layer.Direct * (ground + albedo * down) + layer.Diffuse * fluxUp + layer.Reflected * fluxSky + emissivity * (topK + inward);
        return above.Up + above.Through * up + offsetK;
    }
}
