namespace PiisDsl.Generator.Reading;

/// <summary>Lists the scalar parts of layouts, each named by its path.</summary>
internal sealed class Flattening
{
    readonly List<Member> members = [];
    readonly TypeRole role;

    Flattening(TypeRole role) => this.role = role;

    public static ValueList<Member> OfState(IReadOnlyList<FieldReading> fields, TypeRole role)
    {
        var flattening = new Flattening(role);
        flattening.AddFields(fields, new Path("", null, IsMarked: false));
        return flattening.members.ToValueList();
    }

    public static ValueList<Member> OfChoice(string name, Layout layout)
    {
        var flattening = new Flattening(TypeRole.None);
        flattening.Add(layout, new Path(name, null, IsMarked: false));
        return flattening.members.ToValueList();
    }

    void Add(Layout layout, Path path)
    {
        switch (layout)
        {
            case ScalarLayout scalar:
                AddScalar(scalar.Domain, path);
                break;
            case StructLayout structure:
                AddFields(structure.Fields, path);
                break;
            case NullableLayout nullable:
                int hasValue = AddScalar(new BooleanDomain(), path.Member("HasValue"));
                Add(nullable.Value, path with { Presence = new Presence(hasValue, new([1])) });
                break;
            case ArrayLayout array:
                for (int index = 0; index < array.Length && array.Width > 0; index++)
                    Add(array.Element, path.Element(index));
                break;
            case QueueLayout queue:
                AddQueue(queue, path);
                break;
            case KeyedLayout keyed:
                AddKeyed(keyed, path);
                break;
            case ListLayout list:
                AddList(list, path);
                break;
            default:
                throw new ArgumentOutOfRangeException(nameof(layout));
        }
    }

    void AddFields(IReadOnlyList<FieldReading> fields, Path owner)
    {
        string mark = role == TypeRole.Environment ? Attributes.Visible : Attributes.Hidden;
        foreach (var field in fields)
        {
            bool isMarked = owner.IsMarked || field.Storage.FindStateAttribute(mark) is not null;
            Add(field.Layout, owner.Member(field.Name) with { IsMarked = isMarked });
        }
    }

    void AddQueue(QueueLayout queue, Path path)
    {
        int count = AddScalar(queue.CountDomain, path.Member("Count"));
        for (int index = 0; index < queue.Capacity; index++)
        {
            var counts = Enumerable.Range(index + 1, queue.Capacity - index).Select(items => (long)items);
            Add(queue.Item, path.Element(index) with { Presence = new Presence(count, counts.ToValueList()) });
        }
    }

    void AddKeyed(KeyedLayout keyed, Path path)
    {
        var kind = keyed.Value is null ? CollectionKind.Set : CollectionKind.Dictionary;
        path = path.KeyedBy(OfChoice("", keyed.Key));
        int hasKey = AddScalar(new BooleanDomain(), path, new Collection(kind, keyed.Width));
        if (keyed.Value is not null)
            Add(keyed.Value, path.Item(new Presence(hasKey, new([1]))));
    }

    void AddList(ListLayout list, Path path)
    {
        int count = AddScalar(list.CountDomain, path, new Collection(CollectionKind.List, list.Width, list.Width - list.Copies));
        Add(list.Item, path.KeyedBy([new Member("", new PositionDomain())]).Item(new Presence(count, ValueList<long>.Empty)));
        if (list.Key is null)
            return;

        var item = OfChoice("", list.Key);
        AddScalar(new IntegerDomain(0, ListLayout.Many), path.Member("copies").KeyedBy(item));
        if (list.Ahead is not null)
            AddScalar(new BooleanDomain(), path.Member("ahead").KeyedBy([.. item, .. item]));
    }

    int AddScalar(Domain domain, Path path, Collection? collection = null)
    {
        members.Add(new Member(path.Name, domain)
        {
            Presence = path.Presence,
            Keys = path.Keys,
            Collection = collection,
            IsHidden = path.IsMarked && role == TypeRole.Template,
            IsVisible = path.IsMarked && role == TypeRole.Environment,
        });
        return members.Count - 1;
    }

    /// <param name="IsMarked">It lies in a member that is hidden in a template, or visible in the environment.</param>
    sealed record Path(string Name, Presence? Presence, bool IsMarked)
    {
        public ValueList<Member> Keys { get; init; } = ValueList<Member>.Empty;

        public Path KeyedBy(IEnumerable<Member> more) => this with { Keys = Keys.Concat(more).ToValueList() };

        public Path Item(Presence presence) => this with { Name = $"{Name}[]", Presence = presence };

        public Path Member(string name) => this with { Name = Name.Length == 0 ? name : $"{Name}.{name}" };

        public Path Element(int index) => this with { Name = FormattableString.Invariant($"{Name}[{index}]") };
    }
}
