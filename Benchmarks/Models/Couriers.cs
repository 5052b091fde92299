namespace PiisDsl.Benchmarks.Models;

/// <summary>Roams a grid with some cargo, in shifts that all couriers change together, from the depot.</summary>
public abstract class Courier
{
    [Between(0, 999)] int x;
    [Between(0, 99)] int y;
    [Between(0, 4)] int cargo;

    public bool OnNightShift { get; private set; }

    protected abstract int Width { get; }

    bool AtDepot => x == 0 && y == 0;

    [Async]
    protected void GoEast() => x = (x + 1) % Width;

    [Async]
    protected void GoNorth() => y = (y + 1) % 100;

    [Async]
    protected void Trade() => cargo = (cargo + 1 + (x % 2)) % 5;

    [Sync(When = nameof(AtDepot))]
    protected void ChangeShift() => OnNightShift = !OnNightShift;
}

[Template]
[Spec("Knows", "forall i, j: AG (i.OnNightShift -> K(i, j.OnNightShift))")]
public sealed partial class SmallCourier : Courier
{
    protected override int Width => 100;
}

[Template]
[Spec("Knows", "forall i, j: AG (i.OnNightShift -> K(i, j.OnNightShift))")]
public sealed partial class LargeCourier : Courier
{
    protected override int Width => 1000;
}
