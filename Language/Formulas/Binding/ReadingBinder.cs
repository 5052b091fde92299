using PiisDsl.Language.Formulas.Parsing;
using PiisDsl.Language.Models;

namespace PiisDsl.Language.Formulas.Binding;

/// <summary>Binds <c>i.Halted</c>, <c>env.Lease.Granted</c> and an agent as a value.</summary>
internal sealed class ReadingBinder(string text, Scope scope, List<FormulaProblem> problems)
{
    public ModelShape Model => scope.Model;

    public Domain DomainOf(Reading reading) => reading.DomainOf(Model);

    /// <summary>Tells <c>j.Mode</c> from <c>Mode.Idle</c>, also where a variable is free or an enum's name is misspelt.</summary>
    public bool IsReading(Term term)
    {
        if (term.Names.Length < 2 || term.Subscripts.Length > 0)
            return term.Subscripts.Length > 0;
        string head = term.Names[0].Text;
        bool isBound = head == Scope.EnvironmentName || scope.IndexOf(head) >= 0;
        if (!isBound && NamedConstants.Find(term, Model).Count > 0)
            return false;
        if (IsEnvironmentType(head) && !AnyEnum(domain => domain.Name == head || ConstantBinder.Qualifies(term, domain)))
            return true;
        if (term.Names.Length > 2)
            return (isBound || IsMemberPath(term)) && !AnyEnum(domain => ConstantBinder.Qualifies(term, domain));
        return isBound || (!AnyEnum(domain => domain.Name == head) && (char.IsLower(head[0]) || !IsEnumMember(term.Names[1].Text)));
    }

    public bool IsVariable(Term term) =>
        term.Names.Length == 1 && !ConstantBinder.IsKeyword(term) && scope.IndexOf(term.Names[0].Text) >= 0;

    /// <summary>Binds a lone variable. Null after an error.</summary>
    public Reading? BindAgent(Term term)
    {
        int variable = scope.Use(term.Names[0], member: null);
        int template = variable < 0 ? Scope.UnknownTemplate : scope.TemplateOf(variable);
        return template == Scope.UnknownTemplate ? null : new Reading(variable, template, Reading.Itself, term.Range);
    }

    /// <summary>Null after an error.</summary>
    public Reading? Bind(Term term)
    {
        var head = term.Names[0];
        string path = term.Path(1, term.Names.Length - 1);
        bool isEnvironment = head.Text == Scope.EnvironmentName || IsEnvironmentType(head.Text);
        if (isEnvironment && Model.Environment is null)
        {
            return Fail(UnknownName.Suggesting(null, head.Range, $"{Model.Name} has no environment for 'env' to name. "
                + "Give one of its actions a parameter of an [Environment] type."));
        }

        if (!isEnvironment && scope.IndexOf(head.Text) < 0 && head.Text.Equals(Model.Environment?.Name, StringComparison.OrdinalIgnoreCase))
            return Fail(UnknownName.Suggesting(Scope.EnvironmentName, head.Range, $"'{head.Text}' is not a variable."));

        if (!isEnvironment && scope.IndexOf(head.Text) < 0 && Model.Templates.Any(template => template.Name == head.Text))
        {
            return Fail(UnknownName.Suggesting(null, term.Range, $"{head.Text} has no constant '{path}'. "
                + $"A member is read from a variable, as in 'forall {head.Text} i: i.{path}'."));
        }

        int variable = isEnvironment ? Reading.Environment : scope.Use(head, path);
        int component = isEnvironment ? Model.EnvironmentIndex : variable < 0 ? Scope.UnknownTemplate : scope.TemplateOf(variable);
        if (component == Scope.UnknownTemplate)
            return null;

        if (term.Subscripts.Length > 0)
            return new KeyBinder(text, scope, problems).Bind(term, new Reading(variable, component, Reading.Itself, term.Range));

        var owner = Model.Component(component);
        int proposition = owner.Propositions.FindIndex(candidate => candidate.Name == path && !candidate.IsKeyed);
        return proposition < 0 ? Fail(UnknownMember.Of(term, owner)) : new Reading(variable, component, proposition, term.Range);
    }

    /// <summary>Reports a lone word that stands where a proposition must.</summary>
    public void ReportBareName(Token name, string advice = "")
    {
        if (scope.IndexOf(name.Text) >= 0 || name.Text == Scope.EnvironmentName)
        {
            string what = name.Text == Scope.EnvironmentName ? "the environment, which is not a value" : "an agent, not a bool";
            string message = $"'{name.Text}' is {what}. Name a member: '{name.Text}.Member'.";
            problems.Add(new FormulaProblem(FormulaProblemKind.UnlikeTypes, name.Range, message));
            return;
        }

        var spellings = BareSpellings();
        string? nearest = Spelling.Nearest(name.Text, spellings.Select(spelling => spelling.Bare));
        bool isHelpful = nearest is not null && Spelling.IsClose(name.Text, nearest);
        string? suggestion = isHelpful ? spellings.Find(spelling => spelling.Bare == nearest).Whole : null;
        string complaint = $"'{name.Text}' means nothing alone: a member is read from a variable or from 'env'.{advice}";
        problems.Add(UnknownName.Suggesting(suggestion, name.Range, complaint));
    }

    public bool IsEnumMember(string name) => AnyEnum(domain => domain.Members.FindIndex(member => member.Name == name) >= 0);

    public bool AnyEnum(Predicate<EnumDomain> match) =>
        Model.Components.SelectMany(owner => owner.Propositions).SelectMany(member => member.Keys.Prepend(member))
            .Any(member => member.Domain is EnumDomain domain && match(domain));

    /// <summary>The name of the environment's type, or of one that it stands in for.</summary>
    bool IsEnvironmentType(string name) => scope.IndexOf(name) < 0 && Model.Environment is { } environment
        && (environment.Name == name || environment.TypeNames.Any(full => NamedConstants.EndsIn(full, name)));

    bool IsMemberPath(Term term)
    {
        string path = term.Path(1, term.Names.Length - 1);
        bool mayBeEnumMember = IsEnumMember(term.Names[^1].Text);
        return Model.Components.Any(owner =>
            owner.Propositions.Any(member => member.Name == path) || (owner.Name == term.Names[0].Text && !mayBeEnumMember));
    }

    /// <summary>What a lone word may have been meant to be, and how that is written.</summary>
    List<(string Bare, string Whole)> BareSpellings()
    {
        var owners = scope.Visible.Where(variable => variable.Template != Scope.UnknownTemplate)
            .GroupBy(variable => variable.Template, (_, variables) => variables.First())
            .Select(variable => (variable.Name, Shape: Model.Templates[variable.Template]))
            .Concat(Model.Environment is { } environment ? [(Name: Scope.EnvironmentName, Shape: environment)] : []);
        var members = owners.SelectMany(owner => owner.Shape.Propositions.Where(member => !member.IsKeyed),
            (owner, member) => (member.Name, $"{owner.Name}.{member.Name}"));
        var words = NamedConstants.All(Model).Select(each => each.Constant.Name).Concat(["true", "false", "deadlock"]);
        return [.. members, .. words.Select(word => (word, word))];
    }

    Reading? Fail(FormulaProblem problem)
    {
        problems.Add(problem);
        return null;
    }
}
