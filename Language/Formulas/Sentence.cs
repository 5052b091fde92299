namespace PiisDsl.Language.Formulas;

/// <param name="Template">The variable's template, by its index in the model.</param>
/// <param name="Agent">The agent of that template that stands for it: 0 for the first such variable, and so on.</param>
internal sealed record Variable(string Name, int Template, int Agent)
{
    /// <summary>In place of an agent, for the variable of an inner quantifier.</summary>
    public const int Ranging = -1;
}

/// <summary>The left side of an implication that the formula asserts. If it is never true, that implication says nothing.</summary>
/// <param name="Negation">Its negation: the very node that stands in the sentence's body. It may be a path formula.</param>
/// <param name="IsAtStartOnly">No temporal or knowledge operator encloses it, so it is tested in the initial state alone.</param>
internal sealed record Premise(TextRange Range, Formula Negation, bool IsAtStartOnly);

/// <summary>A whole formula that is in the logic, bound to one model.</summary>
/// <param name="Variables">Those of the opening <c>forall</c>.</param>
/// <param name="Body">What follows the <c>forall</c>: a state formula.</param>
internal sealed record Sentence(string Text, IReadOnlyList<Variable> Variables, Formula Body, IReadOnlyList<Premise> Premises)
{
    /// <summary>The variables of all inner quantifiers. Their indices follow those of <see cref="Variables"/>.</summary>
    public IReadOnlyList<Variable> InnerVariables { get; init; } = [];

    /// <summary>The one number of agents that the sentence speaks of, if it is fixed.</summary>
    public int? Agents { get; init; }

    /// <summary>It is <c>AG !deadlock</c> and no more.</summary>
    public bool IsDeadlockFreedom => Variables.Count == 0
        && Body is AllPaths { Body: Release { Left: Constant { Value: false }, Right: Deadlock { NegatesText: true } } };

    public Variable VariableAt(int index) => index < Variables.Count ? Variables[index] : InnerVariables[index - Variables.Count];
}
