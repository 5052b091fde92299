namespace PiisDsl.Bdd;

/// <summary>
/// A boolean function, often read as a set. It lives until the <see cref="DiagramScope"/> in which it was made lets it go.
/// </summary>
internal readonly record struct Diagram(BddManager Manager, uint Root)
{
    public bool IsEmpty => Root == Edge.False;

    public bool IsEverything => Root == Edge.True;

    public static Diagram operator !(Diagram set) => new(set.Manager, Edge.Not(set.Root));

    public static Diagram operator &(Diagram left, Diagram right) => left.Manager.Finish(left.Manager.And(left.Root, right.Root));

    public static Diagram operator |(Diagram left, Diagram right) => !(!left & !right);

    public static Diagram operator -(Diagram left, Diagram right) => left & !right;

    public static Diagram operator ^(Diagram left, Diagram right) => left.Choose(!right, right);

    /// <summary>If this, then one function, and else the other.</summary>
    public Diagram Choose(Diagram whenTrue, Diagram whenFalse) =>
        whenTrue == whenFalse ? whenTrue : Manager.Finish(Manager.Choose(Root, low: whenFalse.Root, high: whenTrue.Root));

    public bool Intersects(Diagram other) => Manager.Intersects(Root, other.Root);

    public bool Equals(Diagram other) => Root == other.Root;

    public override int GetHashCode() => (int)Root;
}
