using PiisDsl.Language.Programs;

namespace PiisDsl.Generator.Lowering;

/// <summary>A type of exception that a <c>catch</c> around the code asks for, in its method or in a caller.</summary>
/// <param name="SweepDepth">That of the <c>try</c>. No exception is followed out of a sweep.</param>
internal sealed record Catchable(INamedTypeSymbol Type, int SweepDepth)
{
    /// <summary>The depth of a <c>try</c> to which nothing is followed.</summary>
    public const int OutOfReach = -1;
}

/// <summary>Something that a handler can learn of an exception.</summary>
/// <param name="Question">A type, for whether the exception is one, or a read-only field, for its value.</param>
internal sealed record Fact(ISymbol Question, Storage Answer);

/// <summary>An exception.</summary>
internal sealed record Thrown(ValueList<Fact> Facts) : Binding
{
    /// <summary>Its class, where the code that created it is at hand.</summary>
    public INamedTypeSymbol? Class { get; init; }

    public Storage? AnswerTo(ISymbol question) =>
        Facts.FirstOrDefault(fact => fact.Question.Declared().IsSameAs(question.Declared()))?.Answer;

    /// <summary>Null if no <c>catch</c> has asked.</summary>
    public Code? IsA(ITypeSymbol type) => Class is null ? AnswerTo(type)?.Load() : Class.IsA(type) ? Nodes.One : Nodes.Zero;
}

/// <summary>A text or an exception that code may pass on, but cannot look at.</summary>
internal sealed record Opaque : Binding;

/// <summary>Where an exception goes: to the clauses of a <c>try</c>, or to the end of a method whose caller has some.</summary>
/// <param name="Facts">The registers that take it. The first says whether there is one.</param>
internal sealed record Handler(Translation.Label Label, ValueList<Fact> Facts);
