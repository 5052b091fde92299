namespace PiisDsl.Bdd;

/// <summary>Keeps its latest diagram from collection, and lets go of the one before.</summary>
internal sealed class DiagramHolder(BddManager manager, int index)
{
    public Diagram Value
    {
        get => new(manager, manager.PinAt(index));
        set => manager.PinAt(index) = value.Root;
    }
}
