namespace PiisDsl.Bdd;

/// <summary>
/// Every result of an operation is safe from collection until a scope that was opened before it says otherwise.
/// Code that opens no scope is therefore correct, and a loop opens one to shed what its earlier rounds made.
/// </summary>
internal readonly struct DiagramScope(BddManager manager, int start)
{
    /// <summary>Lets go of everything made since the scope was opened, but for these. The scope stays open.</summary>
    public void KeepOnly(params ReadOnlySpan<Diagram> survivors) => manager.Release(start, survivors);

    /// <summary>Lets go of everything made since the scope was opened, but for its result.</summary>
    public Diagram Close(Diagram result)
    {
        KeepOnly(result);
        return result;
    }
}
