using Microsoft.CodeAnalysis;
using PiisDsl.Generator.Reading;

namespace PiisDsl.Generator.Emit;

/// <summary>Spells the use of a member of the machine's instance, and declares an accessor where C# would not allow it by name.</summary>
internal sealed class MemberAccess(INamedTypeSymbol type, Compilation compilation)
{
    public const string Instance = "Instance";

    readonly List<(ISymbol Member, string Name)> accessors = [];

    public string Create(IMethodSymbol constructor) =>
        type.IsValueType && constructor.IsImplicitlyDeclared ? "default"
        : Reach.ByNew(constructor) ? $"new {Code.Type(type)}()"
        : $"{AccessorOf(constructor)}()";

    public string Read(IFieldSymbol storage) =>
        storage.AssociatedSymbol is IPropertySymbol property && Reach.IsPlainlyWritable(property, type, compilation)
            ? Use(property)
            : Use(storage);

    public string Assignable(IFieldSymbol storage) =>
        storage.IsReadOnly && Reach.ByName(storage, type, compilation)
            ? $"{Code.SystemServices}.Unsafe.AsRef(in {Use(storage)})"
            : Read(storage);

    /// <summary>Reads a field or a property, or calls a method.</summary>
    public string Use(ISymbol member, IEnumerable<string>? arguments = null)
    {
        if (member is IFieldSymbol { ConstantValue: bool constant })
            return constant ? "true" : "false";
        if (Reach.ByName(member, type, compilation))
        {
            string named = $"{(member.IsStatic ? Code.Type(type) : Instance)}.{Code.Identifier(member.Name)}";
            return member is IMethodSymbol ? $"{named}({string.Join(", ", arguments ?? [])})" : named;
        }

        string target = member.IsStatic ? "default" : type.IsValueType ? $"ref {Instance}" : Instance;
        return $"{AccessorOf((member as IPropertySymbol)?.Getter() ?? member)}({string.Join(", ", [target, .. arguments ?? []])})";
    }

    public static string Modifier(IParameterSymbol parameter) =>
        parameter.RefKind switch { RefKind.None => "", RefKind.Ref => "ref ", _ => "in " };

    public void WriteAccessors(CodeWriter writer)
    {
        foreach (var (member, name) in accessors)
        {
            writer.Gap();
            string attribute = $"{Code.SystemServices}.UnsafeAccessor({Code.SystemServices}.UnsafeAccessorKind";
            string owner = Code.Type(member.ContainingType);
            if (member is IMethodSymbol { MethodKind: MethodKind.Constructor })
            {
                writer.Line($"[{attribute}.Constructor)]");
                writer.Line($"static extern {owner} {name}();");
                continue;
            }

            var method = member as IMethodSymbol;
            string kind = (member.IsStatic ? "Static" : "") + (method is null ? "Field" : "Method");
            string result = (method is { RefKind: RefKind.None } ? "" : "ref ") + Code.Type(member.ValueType()!);
            var parameters = method?.Parameters.Select(each => $"{Modifier(each)}{Code.Type(each.Type)} argument{each.Ordinal}") ?? [];
            string target = $"{(type.IsValueType && !member.IsStatic ? "ref " : "")}{owner} target";
            writer.Line($"[{attribute}.{kind}, Name = {Code.Literal(member.MetadataName)})]");
            writer.Line($"static extern {result} {name}({string.Join(", ", [target, .. parameters])});");
        }
    }

    string AccessorOf(ISymbol member)
    {
        if (accessors.Find(accessor => accessor.Member.IsSameAs(member)).Name is { } known)
            return known;

        var declared = (member as IFieldSymbol)?.AssociatedSymbol ?? (member as IMethodSymbol)?.AssociatedSymbol ?? member;
        string name = member is IMethodSymbol { MethodKind: MethodKind.Constructor }
            ? "Create"
            : $"{(member is IFieldSymbol ? "Field" : "Call")}_{Code.AsIdentifierPart(declared.Name)}";
        while (accessors.Exists(accessor => accessor.Name == name))
            name += "_";
        accessors.Add((member, name));
        return name;
    }
}
