using System.Reflection;

namespace EventLedger.Web;

/// <summary>The inputs of a request's record: its constructor's parameters, then its properties that can be set.</summary>
/// <remarks>So a new option of a request reaches the API and its description without a line of its own.</remarks>
internal sealed class RequestShape
{
    private readonly ConstructorInfo constructor;
    private readonly ParameterInfo[] parameters;
    private readonly PropertyInfo[] properties;

    public RequestShape(Type type)
    {
        constructor = type.GetConstructors().Single();
        parameters = constructor.GetParameters();
        properties =
        [
            .. type.GetProperties()
                .Where(property => property.SetMethod?.IsPublic == true && parameters.All(one => one.Name != property.Name))
                // A command's name is what the log calls it, which is not the sender's to choose.
                .Where(property =>
                    property.DeclaringType != typeof(LedgerCommand) || property.Name != nameof(LedgerCommand.Name)
                ),
        ];
        Members =
        [
            .. parameters.SelectMany(MembersOf),
            .. properties.Select(property => new Member(Member.NameOf(property.Name), property.PropertyType)),
        ];
    }

    public IReadOnlyList<Member> Members { get; }

    /// <param name="values">By member. Each required one is there.</param>
    /// <param name="output">For a request that writes a file.</param>
    public object Create(IReadOnlyDictionary<string, object> values, Stream? output)
    {
        object? Argument(ParameterInfo parameter) =>
            parameter.ParameterType == typeof(Stream) ? output
            : parameter.ParameterType == typeof(ReadOptions) ? new RequestShape(typeof(ReadOptions)).Create(values, output)
            : values.GetValueOrDefault(Member.NameOf(parameter.Name!))
                ?? (parameter.HasDefaultValue ? Type.Missing : MembersOf(parameter)[0].Empty);

        var request = constructor.Invoke([.. parameters.Select(Argument)]);
        foreach (var property in properties)
        {
            if (values.TryGetValue(Member.NameOf(property.Name), out var value))
                property.SetValue(request, value);
        }
        return request;
    }

    private static IReadOnlyList<Member> MembersOf(ParameterInfo parameter)
    {
        if (parameter.ParameterType == typeof(Stream))
            return [];
        if (parameter.ParameterType == typeof(ReadOptions))
            return new RequestShape(typeof(ReadOptions)).Members;
        var member = new Member(Member.NameOf(parameter.Name!), parameter.ParameterType);
        return [member with { Required = !parameter.HasDefaultValue && (member.IsFile || member.Empty is null) }];
    }
}
