using System.Xml;

namespace EventLedger.Formats.Input;

/// <summary>Holds one XML reader to the limits.</summary>
/// <remarks>
/// The reader has no such settings, and it takes in a whole tag before it shows any of it, in a time that grows with the
/// square of the tag's length. So the guard sits in what the reader calls meanwhile: its input, names and namespaces.
/// </remarks>
internal sealed class XmlGuard(string remedy)
{
    /// <summary>More than the reader looks up for one attribute, of whatever kind.</summary>
    private const int LookupsPerAttribute = 8;

    private IXmlLineInfo? place;
    private long taken;
    private int lookups;

    public XmlParserContext Context => new(nt: null, new Namespaces(this), xmlLang: null, XmlSpace.None);

    public Stream Watch(byte[] bytes) => new Bytes(bytes, this);

    public TextReader Watch(TextReader text) => new Characters(text, this);

    public bool Read(XmlReader xml)
    {
        (place, taken, lookups) = ((IXmlLineInfo)xml, 0, 0);
        if (!xml.Read())
            return false;
        if (xml.Depth > Limits.Nesting)
            throw Past($"is nested more than {Limits.Nesting.Plain()} deep");
        if (xml.AttributeCount > Limits.XmlAttributes)
            throw TooManyAttributes();
        // The reader leaves the rest of a long text until it is asked for.
        if (xml.NodeType == XmlNodeType.Text)
            _ = xml.Value;
        return true;
    }

    private UnreadableException Past(string limit) => new($"Its XML {limit}", remedy, place?.LineNumber ?? 0);

    private UnreadableException TooManyAttributes() =>
        Past($"has an element with more than {Limits.XmlAttributes.Plain()} attributes");

    /// <summary>What was taken before is known to be part of this node. What is taken now may reach beyond it.</summary>
    private int Take(int count)
    {
        if (taken > Limits.XmlNodeBytes)
            throw Past($"has a tag, text or comment of more than {Limits.InWords(Limits.XmlNodeBytes)}");
        taken += count;
        return count;
    }

    private sealed class Bytes(byte[] bytes, XmlGuard guard) : MemoryStream(bytes, writable: false)
    {
        // In a class derived from MemoryStream, the reading of a span comes here too.
        public override int Read(byte[] buffer, int offset, int count) => guard.Take(base.Read(buffer, offset, count));
    }

    private sealed class Characters(TextReader text, XmlGuard guard) : TextReader
    {
        public override int Read(char[] buffer, int index, int count) => guard.Take(text.Read(buffer, index, count));

        protected override void Dispose(bool disposing)
        {
            text.Dispose();
            base.Dispose(disposing);
        }
    }

    private sealed class Names(XmlGuard guard) : NameTable
    {
        private int count;

        public override string Add(char[] key, int start, int len) => Seen(Get(key, start, len)) ?? New(new(key, start, len));

        public override string Add(string key) => Seen(Get(key)) ?? New(key);

        private string? Seen(string? name) =>
            ++guard.lookups > LookupsPerAttribute * Limits.XmlAttributes ? throw guard.TooManyAttributes() : name;

        private string New(string name) =>
            name.Length > Limits.NameLength
                ? throw guard.Past($"has a name or namespace of more than {Limits.NameLength.Plain()} characters")
            : ++count > Limits.XmlNames ? throw guard.Past($"has more than {Limits.XmlNames.Plain()} different names")
            : base.Add(name);
    }

    private sealed class Namespaces(XmlGuard guard) : XmlNamespaceManager(new Names(guard))
    {
        private readonly Stack<int> outer = [];
        private int count;

        public override void PushScope()
        {
            outer.Push(count);
            base.PushScope();
        }

        public override bool PopScope() => outer.TryPop(out count) && base.PopScope();

        public override void AddNamespace(string prefix, string uri)
        {
            if (++count > Limits.XmlNamespaces)
                throw guard.Past($"declares more than {Limits.XmlNamespaces.Plain()} namespaces for one element");
            base.AddNamespace(prefix, uri);
        }
    }
}
