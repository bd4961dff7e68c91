// Generated with annokit.h, which describes everything here. Do not edit.
// SPDX-License-Identifier: MIT OR Apache-2.0

using System;
using System.Runtime.InteropServices;

namespace Annokit
{
    public enum Status : int
    {
        Ok = 0,
        Null = 1,
        Argument = 2,
        Type = 3,
        Absent = 4,
        ReadOnly = 5,
        Capacity = 6,
        Truncated = 7,
        Malformed = 8,
        Unsupported = 9,
        Limit = 10,
        Io = 11,
        Panic = 12,
        Cancelled = 13,
    }

    public enum Field : uint
    {
        ObjectType = 1,
        Warnings = 2,
        BufferBytes = 257,
        DiagnosticCode = 513,
        DiagnosticSeverity = 514,
        DiagnosticMessage = 515,
        DiagnosticFile = 516,
        DiagnosticPage = 517,
        DiagnosticMark = 518,
        DiagnosticOffset = 519,
        DiagnosticLine = 520,
        DiagnosticColumn = 521,
        DiagnosticDescription = 522,
        DiagnosticSettings = 523,
        ReportErrors = 769,
        ReportPages = 770,
        ReportMarksIn = 771,
        ReportMarksOut = 772,
        ReportComplete = 773,
        ReportMarksLeftOut = 774,
        ReportMarksLost = 775,
        ReportDestroyed = 776,
        ReportDestroyedPages = 777,
        BitmapWidth = 1025,
        BitmapHeight = 1026,
        BitmapFormat = 1027,
        BitmapStride = 1028,
        BitmapPixels = 1029,
        BitmapPalette = 1030,
        DocumentFormat = 4097,
        DocumentPageCount = 4098,
        DocumentProperties = 4099,
        DocumentMayHoldRedaction = 4100,
        DocumentMayHoldCover = 4101,
        PageNumber = 4353,
        PageWidth = 4354,
        PageHeight = 4355,
        PageDpiX = 4356,
        PageDpiY = 4357,
        PageMarks = 4358,
        PageComplete = 4359,
        MarkKind = 4609,
        MarkBounds = 4610,
        MarkText = 4611,
        MarkPaths = 4612,
        MarkFill = 4613,
        MarkHighlighting = 4614,
        MarkTransparency = 4615,
        MarkRotation = 4616,
        MarkCollapsed = 4617,
        MarkVisibility = 4618,
        MarkRestricted = 4619,
        MarkLinkPage = 4620,
        MarkLinkTarget = 4621,
        MarkId = 4622,
        MarkGroup = 4623,
        MarkAuthor = 4624,
        MarkEditor = 4625,
        MarkCreated = 4626,
        MarkModified = 4627,
        MarkSubject = 4628,
        MarkReplyTo = 4629,
        MarkState = 4630,
        MarkStateModel = 4631,
        MarkLineColor = 4640,
        MarkLineWidth = 4641,
        MarkLineDash = 4642,
        MarkLineStartArrow = 4643,
        MarkLineEndArrow = 4644,
        MarkTextFont = 4672,
        MarkTextSize = 4673,
        MarkTextColor = 4674,
        MarkTextBold = 4675,
        MarkTextItalic = 4676,
        MarkTextUnderline = 4677,
        MarkTextStrikeout = 4678,
        MarkTextAlignment = 4679,
        MarkTextMiddle = 4680,
        MarkTextTurns = 4681,
        MarkPictureBitmap = 4704,
        MarkPictureFile = 4705,
        MarkPictureReferenced = 4706,
        MarkPictureOrientation = 4707,
        MarkPictureTransparent = 4708,
        PropertyName = 4865,
        PropertyValue = 4866,
        PropertyPage = 4867,
        PartsPaths = 5121,
        WangMarks = 8193,
        WangDefaults = 8194,
        WangIntBits = 8195,
        WangHeader = 8196,
        WangComplete = 8197,
        WangUnread = 8198,
        WangUnknownTypes = 8199,
        WangUnknownData = 8200,
        WangMarkKind = 8449,
        WangMarkBounds = 8450,
        WangMarkColor1 = 8451,
        WangMarkColor2 = 8452,
        WangMarkHighlighting = 8453,
        WangMarkTransparent = 8454,
        WangMarkLineSize = 8455,
        WangMarkVisible = 8456,
        WangMarkTime = 8457,
        WangMarkReserved1 = 8458,
        WangMarkReserved2 = 8459,
        WangMarkReserved3 = 8460,
        WangMarkReserved4 = 8461,
        WangMarkReserved = 8462,
        WangMarkBlocks = 8463,
        WangMarkIndex = 8464,
        WangMarkGroup = 8465,
        WangMarkAuthor = 8466,
        WangMarkEditor = 8467,
        WangMarkModified = 8468,
        WangMarkCodePage = 8469,
        WangMarkPoints = 8470,
        WangMarkLink = 8471,
        WangMarkText = 8480,
        WangMarkTextOrientation = 8481,
        WangMarkTextScale = 8482,
        WangMarkTextIsRtf = 8483,
        WangMarkTextIsUtf16 = 8484,
        WangMarkTextIsUndecodable = 8485,
        WangMarkTextIsTruncated = 8486,
        WangMarkFontName = 8512,
        WangMarkFontHeight = 8513,
        WangMarkFontWidth = 8514,
        WangMarkFontEscapement = 8515,
        WangMarkFontOrientation = 8516,
        WangMarkFontWeight = 8517,
        WangMarkFontItalic = 8518,
        WangMarkFontUnderline = 8519,
        WangMarkFontStrikeout = 8520,
        WangMarkFontCharset = 8521,
        WangMarkFontOutPrecision = 8522,
        WangMarkFontClipPrecision = 8523,
        WangMarkFontQuality = 8524,
        WangMarkFontPitchAndFamily = 8525,
        WangMarkFileName = 8544,
        WangMarkImage = 8545,
        WangMarkImageOrientation = 8546,
        WangMarkImageRotation = 8547,
        WangMarkImageScale = 8548,
        WangMarkImageDpi = 8549,
        WangMarkImageReserved = 8550,
        WangBlockName = 8705,
        WangBlockData = 8706,
        WangLinkTarget = 8961,
        WangLinkLocation = 8962,
        WangLinkDirectory = 8963,
        WangLinkFlags = 8964,
        WangLinkVersion = 8965,
        VppFlags = 12289,
        VppRectangles = 12290,
        VppPolygon = 12291,
        VppSettings = 12292,
        VppItems = 12293,
        VppBigEndian = 12294,
        VppComplete = 12295,
        VppUnread = 12296,
        VppFlagX = 12545,
        VppFlagY = 12546,
        VppFlagZ = 12547,
        VppFlagT = 12548,
        VppSettingsBrightness = 12801,
        VppSettingsContrast = 12802,
        VppSettingsGamma = 12803,
        VppSettingsMode = 12804,
        VppSettingsInterval = 12805,
        VppItemGuid = 13057,
        VppItemData = 13058,
        P8Entries = 16385,
        P8AnnotationClass = 16641,
        P8AnnotationBounds = 16642,
        P8AnnotationElement = 16643,
        P8AnnotationTiffPage = 16644,
        P8AnnotationText = 16645,
        P8AnnotationId = 16646,
        P8AnnotationAnnotatedId = 16647,
        P8AnnotationName = 16648,
        P8AnnotationCreator = 16649,
        P8AnnotationCreated = 16650,
        P8AnnotationModified = 16651,
        P8AnnotationOrdinal = 16652,
        P8AnnotationViewOption = 16653,
        P8AnnotationImageRotation = 16654,
        P8AnnotationScale = 16655,
        P8AnnotationCustomBytes = 16656,
        P8AnnotationState = 16657,
        P8AnnotationAttributes = 16658,
        P8AnnotationChildren = 16659,
        P8AnnotationOuterAttributes = 16660,
        P8AnnotationOuterChildren = 16661,
        P8AnnotationAccess = 16662,
        P8AnnotationRestricted = 16663,
        P8AnnotationMayBeRedaction = 16664,
        P8AnnotationSourceLine = 16665,
        P8AnnotationPoints = 16672,
        P8AnnotationLineColor = 16673,
        P8AnnotationLineWidth = 16674,
        P8AnnotationLineStyle = 16675,
        P8AnnotationLineBackMode = 16676,
        P8AnnotationHasBorder = 16677,
        P8AnnotationArrowhead = 16678,
        P8AnnotationFill = 16679,
        P8AnnotationBackMode = 16680,
        P8AnnotationColor = 16681,
        P8AnnotationBackground = 16682,
        P8AnnotationRotation = 16683,
        P8AnnotationAlignment = 16684,
        P8AnnotationFontName = 16685,
        P8AnnotationFontSize = 16686,
        P8AnnotationFontBold = 16687,
        P8AnnotationFontItalic = 16688,
        P8AnnotationFontUnderline = 16689,
        P8AnnotationFontStrikethrough = 16690,
        P8UnreadableError = 16897,
        P8UnreadableSource = 16898,
        P8UnreadableLine = 16899,
        P8UnreadablePage = 16900,
        P8UnreadableClass = 16901,
        P8UnreadableMayBeRedaction = 16902,
        P8UnreadableIsRestOfFile = 16903,
        P8AttributeName = 17153,
        P8AttributeValue = 17154,
        P8AccessPrincipal = 17409,
        P8AccessAllow = 17410,
        P8AccessMask = 17411,
        P8AccessSource = 17412,
        P8AccessLevel = 17413,
        Awg3Pages = 20481,
        Awg3Preamble = 20482,
        Awg3EndHeader = 20483,
        Awg3Trailer = 20484,
        Awg3PagePixelsAcross = 20737,
        Awg3PageDpi = 20738,
        Awg3PageCodedData = 20739,
        Awg3PageFrames = 20740,
        Awg3PageFrameLengths = 20741,
        Awg3PageGap = 20742,
        Awg3PagePadding = 20743,
        Awg3HeaderSignature = 20993,
        Awg3HeaderSize = 20994,
        Awg3HeaderTotal = 20995,
        Awg3HeaderNumber = 20996,
        Awg3HeaderDataOffset = 20997,
        Awg3HeaderNextOffset = 20998,
        Awg3HeaderResolution = 20999,
        Awg3HeaderEncoding = 21000,
        Awg3HeaderWidth = 21001,
        Awg3HeaderLength = 21002,
        Awg3HeaderReserved = 21003,
        X3dEncoding = 24577,
        X3dGzip = 24578,
        X3dVersion = 24579,
        X3dProfile = 24580,
        X3dComponents = 24581,
        X3dUnits = 24582,
        X3dMetas = 24583,
        X3dStatements = 24584,
        X3dNodes = 24585,
        X3dTargets = 24586,
        X3dAnnotations = 24587,
        X3dLayers = 24588,
        X3dSupportLevel = 24589,
        X3dComponentName = 24833,
        X3dComponentLevel = 24834,
        X3dUnitCategory = 25089,
        X3dUnitName = 25090,
        X3dUnitFactor = 25091,
        X3dMetaName = 25345,
        X3dMetaContent = 25346,
        X3dStatementKind = 25601,
        X3dStatementNode = 25602,
        X3dStatementName = 25603,
        X3dStatementToNode = 25604,
        X3dStatementToField = 25605,
        X3dNodeId = 25857,
        X3dNodeKind = 25858,
        X3dNodeTypeName = 25859,
        X3dNodeDef = 25860,
        X3dNodeFields = 25861,
        X3dNodeIsFields = 25862,
        X3dNodeIsProtoFields = 25863,
        X3dNodeStatements = 25864,
        X3dNodeProto = 25865,
        X3dNodeProtoUrls = 25866,
        X3dNodeLine = 25867,
        X3dFieldName = 26113,
        X3dFieldTypeName = 26114,
        X3dFieldAccess = 26115,
        X3dFieldBools = 26116,
        X3dFieldInts = 26117,
        X3dFieldNumbers = 26118,
        X3dFieldStrings = 26119,
        X3dFieldNodes = 26120,
        X3dTargetNode = 26369,
        X3dTargetDef = 26370,
        X3dTargetPoint = 26371,
        X3dTargetAnnotations = 26372,
        X3dTargetLeadLineStyle = 26373,
        X3dTargetMarker = 26374,
        X3dTargetMetadata = 26375,
        X3dAnnotationNode = 26625,
        X3dAnnotationDef = 26626,
        X3dAnnotationKind = 26627,
        X3dAnnotationGroup = 26628,
        X3dAnnotationPolicy = 26629,
        X3dAnnotationEnabled = 26630,
        X3dAnnotationUrls = 26631,
        X3dAnnotationMetadata = 26632,
        X3dAnnotationText = 26633,
        X3dAnnotationContentType = 26634,
        X3dAnnotationChildren = 26635,
        X3dAnnotationBboxCenter = 26636,
        X3dAnnotationBboxSize = 26637,
        X3dLayerNode = 26881,
        X3dLayerDef = 26882,
        X3dLayerPickable = 26883,
        X3dLayerLayouts = 26884,
        X3dLayerGroups = 26885,
        X3dLayerViewport = 26886,
        X3dLayerMetadata = 26887,
        X3dViewSize = 27137,
        X3dViewViewpoint = 27138,
        X3dViewHover = 27139,
        X3dViewClicks = 27140,
        X3dViewGroups = 27141,
        X3dViewLayouts = 27142,
        X3dViewResources = 27143,
        X3dViewCameraPosition = 27144,
        X3dViewCameraOrientation = 27145,
        X3dViewCameraFieldOfView = 27146,
        X3dResourceUrl = 27393,
        X3dResourceData = 27394,
        X3dEvaluationShown = 27649,
        X3dEvaluationSize = 27650,
        X3dEvaluationViewpoint = 27651,
        X3dEvaluationLayout = 27652,
        X3dShownAnnotation = 27905,
        X3dShownTarget = 27906,
        X3dShownAnnotationNode = 27907,
        X3dShownTargetNode = 27908,
        X3dShownWorld = 27909,
        X3dShownScreen = 27910,
        X3dShownLabel = 27911,
        X3dShownContent = 27912,
        X3dShownText = 27913,
        X3dShownUrl = 27914,
        X3dShownImage = 27915,
        X3dShownGroup = 27916,
        X3dShownPolicy = 27917,
        X3dShownMarker = 27918,
        X3dShownLine = 27919,
        X3dShownLineType = 27920,
        X3dShownLineWidth = 27921,
    }

    public enum ObjectType : uint
    {
        Buffer = 1,
        Diagnostic = 2,
        Report = 3,
        Bitmap = 4,
        Fonts = 5,
        Document = 16,
        Page = 17,
        Mark = 18,
        Property = 19,
        Parts = 20,
        Wang = 32,
        WangMark = 33,
        WangBlock = 34,
        WangLink = 35,
        Vpp = 48,
        VppFlag = 49,
        VppSettings = 50,
        VppItem = 51,
        P8 = 64,
        P8Annotation = 65,
        P8Unreadable = 66,
        P8Attribute = 67,
        P8Access = 68,
        Awg3 = 80,
        Awg3Page = 81,
        Awg3Header = 82,
        X3d = 96,
        X3dComponent = 97,
        X3dUnit = 98,
        X3dMeta = 99,
        X3dStatement = 100,
        X3dNode = 101,
        X3dField = 102,
        X3dTarget = 103,
        X3dAnnotation = 104,
        X3dLayer = 105,
        X3dView = 106,
        X3dResource = 107,
        X3dEvaluation = 108,
        X3dShown = 109,
    }

    public enum Severity : uint
    {
        Note = 1,
        Warning = 2,
        Error = 3,
    }

    public enum Setting : uint
    {
        AssumeDpi = 1,
        Burn = 2,
        CodePage = 3,
        Fonts = 4,
        Limits = 5,
        Marks = 6,
        Overwrite = 7,
        Page = 8,
        PageDpi = 9,
        Pdfa = 10,
        Recode = 11,
        Redact = 12,
        ResourceDir = 13,
        Restricted = 14,
        Strict = 15,
        Strip = 16,
    }

    public enum MarkAccess : uint
    {
        AsStated = 0,
        Restricted = 1,
        Open = 2,
    }

    public enum PixelFormat : uint
    {
        Bilevel = 1,
        Indexed8 = 2,
        Gray8 = 3,
        Gray16 = 4,
        GrayFloat = 5,
        Rgb8 = 6,
        Rgb16 = 7,
        Rgba8 = 8,
        Rgba16 = 9,
        Cmyk8 = 10,
    }

    public enum Orientation : uint
    {
        Upright = 1,
        Mirror = 2,
        Rotate180 = 3,
        MirrorRotate180 = 4,
        MirrorRotate270 = 5,
        Rotate90 = 6,
        MirrorRotate90 = 7,
        Rotate270 = 8,
    }

    public enum InputFormat : uint
    {
        Tiff = 1,
        Awg3 = 2,
        P8 = 3,
        Xfdf = 4,
        Json = 5,
        X3d = 6,
        Jpeg = 7,
        Png = 8,
        Bmp = 9,
        Gif = 10,
        Pdf = 11,
    }

    public enum OutputFormat : uint
    {
        ByExtension = 0,
        Pdf = 1,
        Png = 2,
        Svg = 3,
        Tiff = 4,
        Awg3 = 5,
        Xfdf = 6,
        Json = 7,
        P8 = 8,
        Imagej = 9,
        Geojson = 10,
        X3dXml = 11,
        X3dClassic = 12,
        X3dJson = 13,
        Csv = 14,
    }

    public enum Layout : uint
    {
        Bgr = 1,
        Bgrx = 2,
        Bgra = 3,
        BgraPremultiplied = 4,
        Rgb = 5,
        Rgbx = 6,
        Rgba = 7,
    }

    public enum Kind : uint
    {
        Line = 1,
        Ink = 2,
        Polyline = 3,
        Polygon = 4,
        Rectangle = 5,
        Ellipse = 6,
        Highlight = 7,
        Redaction = 8,
        Text = 9,
        Stamp = 10,
        Note = 11,
        Image = 12,
        Form = 13,
        Point = 14,
        OcrRegion = 15,
    }

    public enum Visibility : uint
    {
        Always = 0,
        OnScreen = 1,
        InPrint = 2,
        Never = 3,
    }

    public enum Dash : uint
    {
        Solid = 0,
        Dash = 1,
        Dot = 2,
        DashDot = 3,
        DashDotDot = 4,
    }

    public enum Alignment : uint
    {
        Left = 0,
        Center = 1,
        Right = 2,
    }

    public enum WangKind : uint
    {
        EmbeddedImage = 1,
        ImageReference = 2,
        Line = 3,
        Freehand = 4,
        HollowRectangle = 5,
        FilledRectangle = 6,
        TypedText = 7,
        TextFromFile = 8,
        Stamp = 9,
        Note = 10,
        Form = 12,
        OcrRegion = 13,
        HollowPolygon = 14,
        FilledPolygon = 15,
    }

    public enum P8Class : uint
    {
        Arrow = 1,
        Highlight = 2,
        Pen = 3,
        Stamp = 4,
        StickyNote = 5,
        Text = 6,
        HighlightPolygon = 7,
        Line = 8,
        OpenPolygon = 9,
        Oval = 10,
        Polygon = 11,
        Rectangle = 12,
        Redaction = 13,
        RedactionPolygon = 14,
        PolygonExt = 15,
        OpenPolygonExt = 16,
        HighlightPolygonExt = 17,
        RedactionPolygonExt = 18,
        ImageStamp = 19,
        Note = 20,
        AnnotInfo = 21,
        PageRotation = 22,
    }

    public enum P8State : uint
    {
        None = 0,
        Add = 1,
        Change = 2,
        Remove = 3,
    }

    public enum P8Source : uint
    {
        Direct = 0,
        Template = 1,
        Inherited = 2,
    }

    public enum P8Level : uint
    {
        View = 1,
        Modify = 2,
        Owner = 3,
    }

    public enum Awg3Resolution : uint
    {
        Unknown = 0,
        Custom = 1,
        Standard = 2,
        Fine = 4,
        Superfine = 8,
        Ultrafine = 16,
        Dpi200_100 = 32,
        Dpi200 = 64,
        Dpi200_400 = 128,
        Dpi300 = 256,
        Dpi400 = 512,
        Dpi600 = 1024,
        Dpi75 = 2048,
        Dpi100 = 4096,
    }

    public enum X3dEncoding : uint
    {
        Xml = 1,
        Classic = 2,
        Json = 3,
        Vrml97 = 4,
    }

    public enum X3dKind : uint
    {
        Builtin = 1,
        Instance = 2,
        Unknown = 3,
        Proto = 4,
        ExternProto = 5,
        Imported = 6,
        Undefined = 7,
    }

    public enum X3dContent : uint
    {
        Text = 1,
        Icon = 2,
        Link = 3,
        Model = 4,
    }

    public enum X3dPolicy : uint
    {
        Never = 0,
        Always = 1,
        WhenVisible = 2,
        PointerOver = 3,
        PointerActivate = 4,
    }

    [Flags]
    public enum Features : uint
    {
        None = 0,
        Render = 1,
        Documents = 2,
        X3d = 4,
        Pdf = 8,
    }

    [Flags]
    public enum OptionFlags : uint
    {
        None = 0,
        SkipPageData = 1,
    }

    [Flags]
    public enum ConvertFlags : uint
    {
        None = 0,
        Burn = 1,
        Strip = 2,
        Redact = 4,
        Strict = 8,
        Overwrite = 16,
        Pdfa = 32,
        Gzip = 64,
        VppTag = 128,
        Recode = 256,
        ForPrint = 512,
        OmitRestricted = 1024,
        RefuseRestricted = 2048,
        Unchecked = 4096,
    }

    [Flags]
    public enum InfoFlags : uint
    {
        None = 0,
        HasLine = 1,
        HasFill = 2,
        HasLink = 4,
        Opaque = 8,
        Restricted = 16,
    }

    [UnmanagedFunctionPointer(CallingConvention.Winapi)]
    public delegate int ReadCallback(IntPtr context, ulong offset, IntPtr buffer, uint size);

    [UnmanagedFunctionPointer(CallingConvention.Winapi)]
    public delegate int ProgressCallback(IntPtr context, uint done, uint total);

    [UnmanagedFunctionPointer(CallingConvention.Winapi)]
    public delegate int WriteCallback(IntPtr context, IntPtr data, uint size);

    [StructLayout(LayoutKind.Sequential)]
    public struct RGBQUAD
    {
        public byte Blue;
        public byte Green;
        public byte Red;
        public byte Reserved;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct GUID
    {
        public uint Data1;
        public ushort Data2;
        public ushort Data3;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 8)]
        public byte[] Data4;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct RECT
    {
        public int Left;
        public int Top;
        public int Right;
        public int Bottom;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct RECTF
    {
        public double Left;
        public double Top;
        public double Right;
        public double Bottom;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct POINT
    {
        public int X;
        public int Y;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct POINTF
    {
        public double X;
        public double Y;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Options
    {
        public uint Size;
        public OptionFlags Flags;
        public ulong MaxSize;
        public ulong MaxPixels;
        public ulong MaxPages;
        public ulong MaxMarks;
        public ulong MaxNesting;
        public ulong MaxExpansion;
        public double AssumeDpiX;
        public double AssumeDpiY;
        public uint CodePage;
        public uint PageWidth;
        public uint PageHeight;
        public uint FrameCount;
        public IntPtr ResourceDir;
        [MarshalAs(UnmanagedType.ByValArray, SizeConst = 9)]
        public IntPtr[] ImagePaths;
        public double PageDpiX;
        public double PageDpiY;
        public uint Threads;
        public int XfdfPageShift;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct ConvertOptions
    {
        public uint Size;
        public ConvertFlags Flags;
        public uint Page;
        public uint Threads;
        public double Dpi;
        public IntPtr Fonts;
        public IntPtr Reserved;
        public ProgressCallback Progress;
        public IntPtr ProgressContext;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct MarkInfo
    {
        public uint Size;
        public Kind Kind;
        public InfoFlags Flags;
        public Visibility Visibility;
        public RECTF Bounds;
        public double Rotation;
        public double LineWidth;
        public double Created;
        public double Modified;
        public RGBQUAD LineColor;
        public RGBQUAD FillColor;
        public RGBQUAD TextColor;
        public uint LinkPage;
        public IntPtr Text;
        public IntPtr Author;
        public IntPtr Text16;
        public IntPtr Author16;
    }

    [StructLayout(LayoutKind.Sequential)]
    public struct Surface
    {
        public uint Size;
        public Layout Layout;
        public uint Width;
        public uint Height;
        public uint Stride;
        public uint BottomUp;
        public double ScaleX;
        public double ScaleY;
        public double OffsetX;
        public double OffsetY;
        public IntPtr Pixels;
        public UIntPtr PixelsSize;
    }

    /// <summary>The C functions. Text that they return is the library's, so it is an IntPtr and never a string.</summary>
    public static class Native
    {
        const string Library = "annokit";

        public const uint AbiVersion = 2;
        public const uint Awg3Mh = 1;
        public const uint Awg3Mr = 2;
        public const uint Awg3Mmr = 4;
        public const uint X3dTop = 2147483647;

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern uint annokit_abi_version();

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern IntPtr annokit_version();

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern uint annokit_features();

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern IntPtr annokit_last_error();

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern IntPtr annokit_last_error16();

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern uint annokit_last_error_setting(UIntPtr index);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_test_panic();

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_new(ObjectType objectType, out Handle @object);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_clone(Handle @object, out Handle copy);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern void annokit_free(IntPtr handle);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_buffer_data(Handle buffer, out IntPtr data, out UIntPtr size);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_dib_data(Handle buffer, out IntPtr info, out IntPtr bits);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_count(Handle @object, Field field, out UIntPtr count);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_int(Handle @object, Field field, UIntPtr index, out long value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_int32(Handle @object, Field field, UIntPtr index, out int value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_double(Handle @object, Field field, UIntPtr index, out double value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_color(Handle @object, Field field, UIntPtr index, out RGBQUAD value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_guid(Handle @object, Field field, UIntPtr index, out GUID value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_rect(Handle @object, Field field, UIntPtr index, out RECT value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_rectf(Handle @object, Field field, UIntPtr index, out RECTF value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_object(Handle @object, Field field, UIntPtr index, out Handle value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_text(Handle @object, Field field, UIntPtr index, [Out] byte[] text, UIntPtr capacity, out UIntPtr length);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_text16(Handle @object, Field field, UIntPtr index, [Out] char[] text, UIntPtr capacity, out UIntPtr length);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_bytes(Handle @object, Field field, UIntPtr index, [Out] byte[] bytes, UIntPtr capacity, out UIntPtr length);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_points(Handle @object, Field field, UIntPtr index, [Out] POINT[] points, UIntPtr capacity, out UIntPtr length);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_pointsf(Handle @object, Field field, UIntPtr index, [Out] POINTF[] points, UIntPtr capacity, out UIntPtr length);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_doubles(Handle @object, Field field, UIntPtr index, [Out] double[] numbers, UIntPtr capacity, out UIntPtr length);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_int(Handle @object, Field field, UIntPtr index, long value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_int32(Handle @object, Field field, UIntPtr index, int value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_double(Handle @object, Field field, UIntPtr index, double value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_color(Handle @object, Field field, UIntPtr index, [In] ref RGBQUAD value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_guid(Handle @object, Field field, UIntPtr index, [In] ref GUID value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_rect(Handle @object, Field field, UIntPtr index, [In] ref RECT value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_rectf(Handle @object, Field field, UIntPtr index, [In] ref RECTF value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_object(Handle @object, Field field, UIntPtr index, Handle value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_text(Handle @object, Field field, UIntPtr index, byte[] text);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_text16(Handle @object, Field field, UIntPtr index, string text);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_bytes(Handle @object, Field field, UIntPtr index, byte[] bytes, UIntPtr length);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_points(Handle @object, Field field, UIntPtr index, POINT[] points, UIntPtr length);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_pointsf(Handle @object, Field field, UIntPtr index, POINTF[] points, UIntPtr length);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_doubles(Handle @object, Field field, UIntPtr index, double[] numbers, UIntPtr length);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_insert_object(Handle @object, Field field, UIntPtr index, Handle value);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_remove(Handle @object, Field field, UIntPtr index);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_parse(ObjectType objectType, IntPtr data, UIntPtr size, [In] ref Options options, out Handle @object);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_validate(Handle @object, [In] ref Options options, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_write(Handle @object, out Handle buffer);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_decode(Handle @object, [In] ref Options options, out Handle bitmap, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_bitmap_new(uint format, uint width, uint height, IntPtr pixels, UIntPtr stride, out Handle bitmap);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_wang_mark_new(uint kind, POINT[] points, UIntPtr length, byte[] text, Handle image, double dpi, out Handle mark);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_p8_annotation_new(uint p8Class, uint page, POINTF[] points, UIntPtr length, byte[] text, out Handle annotation);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_awg3_encode(Handle bitmap, uint encoding, uint resolution, [In] ref Options options, out Handle page);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_awg3_wrap(IntPtr data, UIntPtr size, uint width, int lsbFirst, uint encoding, uint resolution, [In] ref Options options, out Handle page);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_x3d_find(Handle scene, byte[] def, out uint node);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_x3d_get_node(Handle scene, uint node, out Handle @object);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_x3d_add(Handle scene, uint parent, Handle @object, out uint node);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_x3d_create(Handle scene, byte[] typeName, out uint node);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_x3d_add_child(Handle scene, uint parent, uint child);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_x3d_set_def(Handle scene, uint node, byte[] def);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_x3d_set_field(Handle scene, uint node, Handle field);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_x3d_remove(Handle scene, uint node);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_x3d_strip(Handle scene);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_x3d_evaluate(Handle scene, Handle view, [In] ref Options options, out Handle evaluation);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_x3d_burn(Handle scene, Handle view, [In] ref Options options, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_open(byte[] path, [In] ref Options options, out Handle document);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_open16(string path, [In] ref Options options, out Handle document);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_open_parts(Handle parts, [In] ref Options options, out Handle document);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_open_memory(IntPtr data, UIntPtr size, [In] ref Options options, out Handle document);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_open_callback(ReadCallback read, IntPtr context, ulong size, [In] ref Options options, out Handle document);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_open_bitmap(Handle bitmap, double dpiX, double dpiY, [In] ref Options options, out Handle document);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_open_tag(Handle tag, uint width, uint height, double dpiX, double dpiY, [In] ref Options options, out Handle document);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_page(Handle document, uint number, out Handle page);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_pixels(Handle document, uint number, out Handle bitmap, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_convert_file(Handle document, byte[] path, uint format, [In] ref ConvertOptions options, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_convert_file16(Handle document, string path, uint format, [In] ref ConvertOptions options, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_convert_memory(Handle document, uint format, [In] ref ConvertOptions options, out Handle buffer, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_convert_callback(Handle document, uint format, [In] ref ConvertOptions options, WriteCallback write, IntPtr context, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_add_mark(Handle document, uint page, Handle mark);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_add_marks_memory(Handle document, IntPtr data, UIntPtr size);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_add_marks_file(Handle document, byte[] path);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_add_marks_file16(Handle document, string path);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_add_marks_with(Handle document, byte[] path, uint part, uint access);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_add_marks_with16(Handle document, string path, uint part, uint access);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_mark_new(uint kind, [In] ref RECTF bounds, byte[] text, out Handle mark);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_mark_info(Handle page, UIntPtr index, ref MarkInfo info);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_mark_at(Handle page, double x, double y, double tolerance, out UIntPtr index);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_replace_mark(Handle document, uint page, UIntPtr index, Handle mark, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_move_mark(Handle document, uint page, UIntPtr index, double across, double down, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_reorder_mark(Handle document, uint page, UIntPtr index, UIntPtr newIndex, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_delete_mark(Handle document, uint page, UIntPtr index, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_delete_redaction(Handle document, uint page, UIntPtr index, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_get_tag(Handle document, uint page, ObjectType tagType, out Handle tag);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_set_tag(Handle document, uint page, Handle tag, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_save(Handle document, [In] ref ConvertOptions options, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_save_as(Handle document, byte[] path, [In] ref ConvertOptions options, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_save_as16(Handle document, string path, [In] ref ConvertOptions options, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_fonts_new(int system, byte[] folder, out Handle fonts);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_draw_page(Handle document, uint number, [In] ref ConvertOptions options, out Handle dib, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_draw_marks(Handle page, [In] ref Surface surface, [In] ref ConvertOptions options, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_draw_page_surface(Handle document, uint number, [In] ref Surface surface, [In] ref ConvertOptions options, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_draw_page_dc(Handle document, uint number, IntPtr dc, [In] ref RECT place, [In] ref ConvertOptions options, out Handle report);

        [DllImport(Library, CallingConvention = CallingConvention.Cdecl, CharSet = CharSet.Unicode, ExactSpelling = true)]
        public static extern Status annokit_draw_marks_dc(Handle page, IntPtr dc, [In] ref RECT place, [In] ref ConvertOptions options, out Handle report);
    }
}
