using Microsoft.CodeAnalysis;

namespace PiisDsl.Analyzers.Effects;

internal enum EffectKind
{
    MutableStatic,
    Clock,
    Randomness,
    InputOutput,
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
}
