namespace PiisDsl.Generator.Emit;

/// <summary>Writes the method that tells the runtime what a component declares.</summary>
internal static class ShapeEmitter
{
    /// <summary>Each model says whose actions the handlers answer, since it may have a derived type in place of the one named.</summary>
    public static string Call(ComponentShape shape) =>
        $"Describe({string.Join(", ", QualifiedHandlers(shape).Select(handler => Code.Literal(handler.TargetOwner!)))})";

    public static void Write(CodeWriter writer, ComponentShape shape)
    {
        var qualified = QualifiedHandlers(shape);
        string owners = string.Join(", ", qualified.Select((_, index) => $"string owner{index}"));
        writer.Gap();
        using var method = writer.Block($"public static {Code.Services}.ComponentDefinition Describe({owners})");
        var sets = DeclareValueSets(writer, shape);
        writer.Gap();
        string createMachine = $"() => new {GeneratedNames.Machine}()";
        using (writer.Indent($"return new {Code.Services}.ComponentDefinition({Code.Literal(shape.Name)}, {createMachine})"))
        {
            if (shape.TypeNames.Count > 0 || shape.Instances is not null)
                writer.Line(Class(shape));
            writer.Lines(shape.Fields.Select(field => $".Field{Arguments(field)}{Traits(field)}{Keys(field)}"));
            writer.Lines(Declared(shape.Propositions).Select(proposition => $".Proposition{Arguments(proposition)}{Keys(proposition)}"));
            writer.Lines(shape.Constants.Select(constant =>
                $".Constant({Code.Literal(constant.Name)}, {sets[constant.Domain]}, {Code.Literal(constant.Value)})"));
            writer.Lines(shape.Routines.Select(routine =>
                Declaration(routine, qualified.FindIndex(handler => ReferenceEquals(handler, routine)))
                + string.Concat(routine.Choices.Select(choice => $".Choice{Arguments(choice)}"))
                + string.Concat(routine.Agents.Select(agent => $".Agent{Arguments(agent)}"))
                + Traits(routine)));
            writer.Append(";");
        }

        string Keys(Member member) => string.Concat(member.Keys.Select(key => $".Key{Arguments(key)}"));

        string Arguments(Member member) =>
            $"({Code.Literal(member.Name)}, {sets[member.Domain with { IsNullable = false }]}" +
            (member.Domain.IsNullable ? ".OrNull())" : ")");
    }

    /// <summary>The calls that add the fields and routines of async methods. They differ from model to model, as overrides do.</summary>
    public static IEnumerable<string> Additions(ComponentShape declared, ComponentShape whole)
    {
        foreach (var field in whole.Fields.Skip(declared.Fields.Count))
            yield return $".Field{Arguments(field)}{Traits(field)}";
        for (int index = 0; index < whole.Routines.Count; index++)
        {
            var routine = whole.Routines[index];
            if (index >= declared.Routines.Count)
            {
                string choices = string.Concat(routine.Choices.Select(choice => $".Choice{Arguments(choice)}"));
                string agents = string.Concat(routine.Agents.Select(agent => $".Agent{Arguments(agent)}"));
                yield return Declaration(routine, ownerParameter: -1) + choices + agents + Traits(routine);
            }

            if (routine.Place is var (field, number, method, file, line, source))
            {
                string whereabouts = $"{Code.Literal(method)}, {Code.Literal(file)}, {line}";
                yield return $".Place({index}, {field}, {number}, {whereabouts}, {Code.Literal(source)})";
            }
        }

        static string Arguments(Member member) =>
            $"({Code.Literal(member.Name)}, {ValueSet(member.Domain)}{(member.Domain.IsNullable ? ".OrNull()" : "")})";
    }

    static IEnumerable<Member> Declared(ValueList<Member> propositions) => propositions.Where(proposition => proposition.Element is null);

    static string Traits(Routine routine) =>
        (routine.ChosenAgents > 0 ? $".ChosenAgents({routine.ChosenAgents})" : "")
        + (routine.UsesOthers ? ".TakesOthers()" : "")
        + (routine.IsStrong ? ".Strong()" : "");

    static string ValueSet(Domain domain) => $"{Code.Services}.ValueSet.{Creation(domain)}{(domain.IsUnsigned64 ? ".AsUnsigned64()" : "")}";

    static string Class(ComponentShape shape) =>
        $".Class(new string[] {{ {string.Join(", ", shape.TypeNames.Select(Code.Literal))} }}, "
        + $"global::PiisDsl.Topology.{shape.Arrangement}, instances: {shape.Instances ?? 0})";

    static string Traits(Member field) =>
        (field.Presence is var (condition, values) ? $".PresentWhen({string.Join(", ", values.Prepend(condition))})" : "")
        + (field.Collection is var (kind, width, summary) ? $".Collection(kind: {(int)kind}, width: {width}, summary: {summary})" : "")
        + (field.IsHidden ? ".Hidden()" : "")
        + (field.IsVisible ? ".Visible()" : "");

    static List<Routine> QualifiedHandlers(ComponentShape shape) =>
        [.. shape.Routines.Where(routine => routine.TargetOwner is not null)];

    /// <summary>Each set of values becomes a local that is named after its first user.</summary>
    static Dictionary<Domain, string> DeclareValueSets(CodeWriter writer, ComponentShape shape)
    {
        var sets = new Dictionary<Domain, string>();
        Member[] members =
        [
            .. shape.Fields,
            .. shape.Propositions,
            .. shape.Fields.Concat(shape.Propositions)
            .SelectMany(member => member.Keys.Select(key => key with { Name = $"{member.Name}Key" })),
            .. shape.Constants.Select(constant => new Member(constant.Name, constant.Domain)),
            .. shape.Routines.SelectMany(routine => routine.Choices.Concat(routine.Agents)),
        ];
        foreach (var member in members)
        {
            var domain = member.Domain with { IsNullable = false };
            if (sets.ContainsKey(domain))
                continue;

            string stem = Code.AsIdentifierPart(domain switch
            {
                BooleanDomain => "bool",
                EnumDomain type => type.Name,
                ReferenceDomain agents => agents.Name,
                _ => member.Name,
            });
            string name = $"{char.ToLowerInvariant(stem[0])}{stem.Substring(1)}Values";
            while (sets.ContainsValue(name))
                name += "_";
            sets.Add(domain, name);
            writer.Line($"var {name} = {ValueSet(domain)};");
        }

        return sets;
    }

    static string Creation(Domain domain) => domain switch
    {
        { IsGuid: true } => "Guids()",
        IntegerDomain range => $"Range({Code.Literal(range.Min)}, {Code.Literal(range.Max)})" + (range.IsUnbounded ? ".Unbounded()" : ""),
        EnumDomain type => $"Enum({Code.Literal(type.FullName)}, " +
            $"new string[] {{ {string.Join(", ", type.Members.Select(member => Code.Literal(member.Name)))} }}, " +
            $"new long[] {{ {string.Join(", ", type.Members.Select(member => Code.Literal(member.Value)))} }}, " +
            $"flags: {(type.IsFlags ? "true" : "false")})" +
            (type.SignBit == EnumDomain.HighestBit ? "" : $".WithSignBit({type.SignBit})"),
        ReferenceDomain agents => $"Agents({Code.Literal(agents.TypeName)})",
        BooleanDomain => "Boolean()",
        PositionDomain => "Positions()",
        _ => throw new ArgumentOutOfRangeException(nameof(domain)),
    };

    static string Declaration(Routine routine, int ownerParameter)
    {
        string?[] arguments =
        [
            Code.Literal(routine.Name),
            routine.TargetAction is { } action ? $"action: {Code.Literal(action)}" : null,
            ownerParameter >= 0 ? $"owner: owner{ownerParameter}" : null,
            routine.IsOptional ? "optional: true" : null,
            routine.UsesEnvironment ? "usesEnvironment: true" : null,
        ];
        return $".{routine.Kind}({string.Join(", ", arguments.OfType<string>())})";
    }
}
