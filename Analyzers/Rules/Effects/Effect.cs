namespace PiisDsl.Analyzers.Effects;

internal enum EffectKind
{
    MutableStatic,
    ChangesStaticObject,
    Clock,
    Randomness,
    InputOutput,

    /// <summary>Locks, yields or sleeps, as if others could move meanwhile.</summary>
    Interleaving,

    /// <summary>Runs code that cannot be read and is not known to be pure.</summary>
    UnknownCode,

    /// <summary>May depend on state outside the model, or change it.</summary>
    PerhapsOutside,

    /// <summary>Compares record classes of the state by reference.</summary>
    RecordIdentity,
    WritesOwnState,
    WritesEnvironment,
}

/// <summary>Something that code does besides computing its result.</summary>
/// <param name="Subject">The member that is used or written.</param>
/// <param name="Location">The code that does it or, if that is in another type, the call that leads there.</param>
/// <param name="Helper">The member whose code does it, if that is not at the location.</param>
internal sealed record Effect(EffectKind Kind, string Subject, Location Location, ISymbol? Helper);

/// <summary>What a piece of storage is part of.</summary>
internal enum Holder
{
    /// <summary>A local, a copy or a new object, which code may change as it likes.</summary>
    None,
    Own,
    Environment,

    /// <summary>An object that a static member refers to.</summary>
    Static,

    /// <summary>That, or something else.</summary>
    PerhapsStatic,
}

/// <summary>When a piece of code runs.</summary>
internal enum Timing
{
    InSteps,

    /// <summary>While a static table is initialized. The table is constant from then on, whatever made it.</summary>
    OnceForData,

    /// <summary>While a static member is initialized that can keep functions, which then run in steps.</summary>
    OnceForCode,
}

internal static class Holders
{
    public static bool MayBeStatic(this Holder holder) => holder is Holder.Static or Holder.PerhapsStatic;

    /// <summary>What is left of the knowledge of a holder where it is only one possibility.</summary>
    public static Holder Doubted(this Holder holder) => holder.MayBeStatic() ? Holder.PerhapsStatic : Holder.None;
}
