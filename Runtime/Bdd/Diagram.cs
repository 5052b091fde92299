namespace PiisDsl.Bdd;

/// <summary>A boolean function, often read as a set. It lives until the <see cref="Scope"/> in which it was made lets it go.</summary>
internal readonly record struct Diagram(BddManager Manager, uint Root)
{
    public bool IsEmpty => Root == Edge.False;

    public static Diagram operator !(Diagram set) => new(set.Manager, Edge.Not(set.Root));

    public static Diagram operator &(Diagram left, Diagram right) => left.Manager.And(left, right);

    public static Diagram operator |(Diagram left, Diagram right) => !left.Manager.And(!left, !right);

    public static Diagram operator -(Diagram left, Diagram right) => left.Manager.And(left, !right);

    public bool Intersects(Diagram other) => !(this & other).IsEmpty;

    public bool Equals(Diagram other) => Root == other.Root;

    public override int GetHashCode() => (int)Root;
}
