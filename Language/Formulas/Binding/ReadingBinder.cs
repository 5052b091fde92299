using PiisDsl.Language.Formulas.Parsing;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>Binds <c>i.Halted</c> and <c>env.Busy</c>.</summary>
internal sealed class ReadingBinder(Scope scope, List<FormulaProblem> problems)
{
    ModelShape Model => scope.Model;

    public Domain DomainOf(Reading reading) => Model.Component(reading.Component).Propositions[reading.Proposition].Domain;

    /// <summary>Tells <c>j.Mode</c> from <c>Mode.Idle</c>, also where a variable is free or an enum's name is misspelt.</summary>
    public bool IsReading(Term term)
    {
        if (term.Names.Length < 2)
            return false;
        string head = term.Names[0].Text;
        bool isBound = head == Scope.EnvironmentName || scope.IndexOf(head) >= 0;
        if (term.Names.Length > 2)
            return isBound && !AnyEnum(domain => ConstantBinder.Qualifies(term, domain));
        return isBound || (!AnyEnum(domain => domain.Name == head) && (char.IsLower(head[0]) || !IsEnumMember(term.Names[1].Text)));
    }

    /// <summary>Null after an error.</summary>
    public Reading? Bind(Term term)
    {
        Token head = term.Names[0], member = term.Names[1];
        bool isEnvironment = head.Text == Scope.EnvironmentName;
        if (isEnvironment && Model.Environment is null)
        {
            return Fail(UnknownName.Suggesting(null, head.Range, $"{Model.Name} has no environment for 'env' to name. "
                + "Give one of its actions a parameter of an [Environment] type."));
        }

        if (!isEnvironment && scope.IndexOf(head.Text) < 0 && head.Text.Equals(Model.Environment?.Name, StringComparison.OrdinalIgnoreCase))
            return Fail(UnknownName.Suggesting(Scope.EnvironmentName, head.Range, $"'{head.Text}' is not a variable."));

        int variable = isEnvironment ? Reading.Environment : scope.Use(head, member.Text);
        int component = isEnvironment ? Model.EnvironmentIndex : variable < 0 ? Scope.UnknownTemplate : scope.Variables[variable].Template;
        if (component == Scope.UnknownTemplate)
            return null;

        var owner = Model.Component(component);
        int proposition = owner.Propositions.FindIndex(candidate => candidate.Name == member.Text);
        if (proposition < 0)
            return Fail(UnknownMember(owner, member));
        if (term.Names.Length == 2)
            return new Reading(variable, component, proposition, term.Range);
        return Fail(UnknownName.Suggesting(null, term.Names[2].Range, $"A formula cannot look inside '{member.Text}'. "
            + $"Compare it with a value, or give {owner.Name} a property that computes this."));
    }

    /// <summary>Reports a lone word that stands where a proposition must.</summary>
    public void ReportBareName(Token name, string advice = "")
    {
        if (scope.IndexOf(name.Text) >= 0 || name.Text == Scope.EnvironmentName)
        {
            string message = $"'{name.Text}' is not a value, and distinct variables are always distinct agents. "
                + $"Name a member: '{name.Text}.Member'.";
            problems.Add(new FormulaProblem(FormulaProblemKind.UnlikeTypes, name.Range, message));
            return;
        }

        var owners = scope.Variables.Where(variable => variable.Template != Scope.UnknownTemplate)
            .GroupBy(variable => variable.Template, (_, variables) => variables.First())
            .Select(variable => (variable.Name, Shape: Model.Templates[variable.Template]))
            .Concat(Model.Environment is { } environment ? [(Name: Scope.EnvironmentName, Shape: environment)] : [])
            .ToList();
        var members = owners.SelectMany(owner => owner.Shape.Propositions);
        string? nearest = Spelling.Nearest(name.Text, members.Select(member => member.Name).Concat(["true", "false"]));
        string? prefix = owners.Find(owner => owner.Shape.Propositions.Any(member => member.Name == nearest)).Name;
        string complaint = $"'{name.Text}' means nothing alone: a member is read from a variable or from 'env'.{advice}";
        bool isHelpful = prefix is not null || name.Text.Equals(nearest, StringComparison.OrdinalIgnoreCase);
        problems.Add(UnknownName.Suggesting(!isHelpful ? null : prefix is null ? nearest : $"{prefix}.{nearest}", name.Range, complaint));
    }

    public bool IsEnumMember(string name) => AnyEnum(domain => domain.Members.FindIndex(member => member.Name == name) >= 0);

    static FormulaProblem UnknownMember(ComponentShape owner, Token member)
    {
        string complaint = owner.Routines.Any(routine => routine.Name == member.Text)
            ? $"'{member.Text}' is a step of {owner.Name}, and a formula speaks of states."
            : $"{owner.Name} has no bool, enum or integer member '{member.Text}'.";
        return UnknownName.Among(owner.Propositions.Select(proposition => proposition.Name), member.Text, member.Range, complaint);
    }

    public bool AnyEnum(Predicate<EnumDomain> match)
    {
        for (int component = 0; component < Model.ComponentCount; component++)
        {
            if (Model.Component(component).Propositions.FindIndex(member => member.Domain is EnumDomain domain && match(domain)) >= 0)
                return true;
        }

        return false;
    }

    Reading? Fail(FormulaProblem problem)
    {
        problems.Add(problem);
        return null;
    }
}
