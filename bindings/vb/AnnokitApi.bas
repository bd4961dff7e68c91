Attribute VB_Name = "AnnokitApi"
' Generated with annokit.h, which describes everything here. Do not edit.
' SPDX-License-Identifier: MIT OR Apache-2.0
'
' A String argument is passed in the ANSI code page. For Unicode, give StrPtr(text) to a function that ends in 16.
' A Currency stands for a 64-bit integer, in ten-thousandths: 1 is 0.0001@. Pass an array by its first item.
Option Explicit

#If VBA7 = 0 Then
' VB6 and Office before 2010 have no LongPtr. An enumeration is a Long by another name.
Public Enum LongPtr
    [_]
End Enum
#End If

Public Const ANNOKIT_APPEND As Long = -1
Public Const ANNOKIT_HEADER_ABI_VERSION As Long = 2
Public Const ANNOKIT_OK As Long = 0
Public Const ANNOKIT_E_NULL As Long = 1
Public Const ANNOKIT_E_ARGUMENT As Long = 2
Public Const ANNOKIT_E_TYPE As Long = 3
Public Const ANNOKIT_E_ABSENT As Long = 4
Public Const ANNOKIT_E_READ_ONLY As Long = 5
Public Const ANNOKIT_E_CAPACITY As Long = 6
Public Const ANNOKIT_E_TRUNCATED As Long = 7
Public Const ANNOKIT_E_MALFORMED As Long = 8
Public Const ANNOKIT_E_UNSUPPORTED As Long = 9
Public Const ANNOKIT_E_LIMIT As Long = 10
Public Const ANNOKIT_E_IO As Long = 11
Public Const ANNOKIT_E_PANIC As Long = 12
Public Const ANNOKIT_E_CANCELLED As Long = 13
Public Const ANNOKIT_FEATURE_RENDER As Long = 1
Public Const ANNOKIT_FEATURE_DOCUMENTS As Long = 2
Public Const ANNOKIT_FEATURE_X3D As Long = 4
Public Const ANNOKIT_FEATURE_PDF As Long = 8
Public Const ANNOKIT_OPTION_SKIP_PAGE_DATA As Long = 1
Public Const ANNOKIT_OBJECT_TYPE As Long = 1
Public Const ANNOKIT_WARNINGS As Long = 2
Public Const ANNOKIT_TYPE_BUFFER As Long = 1
Public Const ANNOKIT_BUFFER_BYTES As Long = 257
Public Const ANNOKIT_TYPE_DIAGNOSTIC As Long = 2
Public Const ANNOKIT_DIAGNOSTIC_CODE As Long = 513
Public Const ANNOKIT_DIAGNOSTIC_SEVERITY As Long = 514
Public Const ANNOKIT_DIAGNOSTIC_MESSAGE As Long = 515
Public Const ANNOKIT_DIAGNOSTIC_FILE As Long = 516
Public Const ANNOKIT_DIAGNOSTIC_PAGE As Long = 517
Public Const ANNOKIT_DIAGNOSTIC_MARK As Long = 518
Public Const ANNOKIT_DIAGNOSTIC_OFFSET As Long = 519
Public Const ANNOKIT_DIAGNOSTIC_LINE As Long = 520
Public Const ANNOKIT_DIAGNOSTIC_COLUMN As Long = 521
Public Const ANNOKIT_DIAGNOSTIC_DESCRIPTION As Long = 522
Public Const ANNOKIT_DIAGNOSTIC_SETTINGS As Long = 523
Public Const ANNOKIT_SETTING_ASSUME_DPI As Long = 1
Public Const ANNOKIT_SETTING_BURN As Long = 2
Public Const ANNOKIT_SETTING_CODE_PAGE As Long = 3
Public Const ANNOKIT_SETTING_FONTS As Long = 4
Public Const ANNOKIT_SETTING_LIMITS As Long = 5
Public Const ANNOKIT_SETTING_MARKS As Long = 6
Public Const ANNOKIT_SETTING_OVERWRITE As Long = 7
Public Const ANNOKIT_SETTING_PAGE As Long = 8
Public Const ANNOKIT_SETTING_PAGE_DPI As Long = 9
Public Const ANNOKIT_SETTING_PDFA As Long = 10
Public Const ANNOKIT_SETTING_RECODE As Long = 11
Public Const ANNOKIT_SETTING_REDACT As Long = 12
Public Const ANNOKIT_SETTING_RESOURCE_DIR As Long = 13
Public Const ANNOKIT_SETTING_RESTRICTED As Long = 14
Public Const ANNOKIT_SETTING_STRICT As Long = 15
Public Const ANNOKIT_SETTING_STRIP As Long = 16
Public Const ANNOKIT_SEVERITY_NOTE As Long = 1
Public Const ANNOKIT_SEVERITY_WARNING As Long = 2
Public Const ANNOKIT_SEVERITY_ERROR As Long = 3
Public Const ANNOKIT_TYPE_REPORT As Long = 3
Public Const ANNOKIT_REPORT_ERRORS As Long = 769
Public Const ANNOKIT_REPORT_PAGES As Long = 770
Public Const ANNOKIT_REPORT_MARKS_IN As Long = 771
Public Const ANNOKIT_REPORT_MARKS_OUT As Long = 772
Public Const ANNOKIT_REPORT_COMPLETE As Long = 773
Public Const ANNOKIT_REPORT_MARKS_LEFT_OUT As Long = 774
Public Const ANNOKIT_REPORT_MARKS_LOST As Long = 775
Public Const ANNOKIT_REPORT_DESTROYED As Long = 776
Public Const ANNOKIT_REPORT_DESTROYED_PAGES As Long = 777
Public Const ANNOKIT_TYPE_BITMAP As Long = 4
Public Const ANNOKIT_BITMAP_WIDTH As Long = 1025
Public Const ANNOKIT_BITMAP_HEIGHT As Long = 1026
Public Const ANNOKIT_BITMAP_FORMAT As Long = 1027
Public Const ANNOKIT_BITMAP_STRIDE As Long = 1028
Public Const ANNOKIT_BITMAP_PIXELS As Long = 1029
Public Const ANNOKIT_BITMAP_PALETTE As Long = 1030
Public Const ANNOKIT_PIXEL_BILEVEL As Long = 1
Public Const ANNOKIT_PIXEL_INDEXED8 As Long = 2
Public Const ANNOKIT_PIXEL_GRAY8 As Long = 3
Public Const ANNOKIT_PIXEL_GRAY16 As Long = 4
Public Const ANNOKIT_PIXEL_GRAY_FLOAT As Long = 5
Public Const ANNOKIT_PIXEL_RGB8 As Long = 6
Public Const ANNOKIT_PIXEL_RGB16 As Long = 7
Public Const ANNOKIT_PIXEL_RGBA8 As Long = 8
Public Const ANNOKIT_PIXEL_RGBA16 As Long = 9
Public Const ANNOKIT_PIXEL_CMYK8 As Long = 10
Public Const ANNOKIT_ORIENTATION_UPRIGHT As Long = 1
Public Const ANNOKIT_ORIENTATION_MIRROR As Long = 2
Public Const ANNOKIT_ORIENTATION_ROTATE_180 As Long = 3
Public Const ANNOKIT_ORIENTATION_MIRROR_ROTATE_180 As Long = 4
Public Const ANNOKIT_ORIENTATION_MIRROR_ROTATE_270 As Long = 5
Public Const ANNOKIT_ORIENTATION_ROTATE_90 As Long = 6
Public Const ANNOKIT_ORIENTATION_MIRROR_ROTATE_90 As Long = 7
Public Const ANNOKIT_ORIENTATION_ROTATE_270 As Long = 8
Public Const ANNOKIT_TYPE_FONTS As Long = 5
Public Const ANNOKIT_TYPE_DOCUMENT As Long = 16
Public Const ANNOKIT_DOCUMENT_FORMAT As Long = 4097
Public Const ANNOKIT_DOCUMENT_PAGE_COUNT As Long = 4098
Public Const ANNOKIT_DOCUMENT_PROPERTIES As Long = 4099
Public Const ANNOKIT_DOCUMENT_MAY_HOLD_REDACTION As Long = 4100
Public Const ANNOKIT_DOCUMENT_MAY_HOLD_COVER As Long = 4101
Public Const ANNOKIT_INPUT_TIFF As Long = 1
Public Const ANNOKIT_INPUT_AWG3 As Long = 2
Public Const ANNOKIT_INPUT_P8 As Long = 3
Public Const ANNOKIT_INPUT_XFDF As Long = 4
Public Const ANNOKIT_INPUT_JSON As Long = 5
Public Const ANNOKIT_INPUT_X3D As Long = 6
Public Const ANNOKIT_INPUT_JPEG As Long = 7
Public Const ANNOKIT_INPUT_PNG As Long = 8
Public Const ANNOKIT_INPUT_BMP As Long = 9
Public Const ANNOKIT_INPUT_GIF As Long = 10
Public Const ANNOKIT_INPUT_PDF As Long = 11
Public Const ANNOKIT_OUTPUT_BY_EXTENSION As Long = 0
Public Const ANNOKIT_OUTPUT_PDF As Long = 1
Public Const ANNOKIT_OUTPUT_PNG As Long = 2
Public Const ANNOKIT_OUTPUT_SVG As Long = 3
Public Const ANNOKIT_OUTPUT_TIFF As Long = 4
Public Const ANNOKIT_OUTPUT_AWG3 As Long = 5
Public Const ANNOKIT_OUTPUT_XFDF As Long = 6
Public Const ANNOKIT_OUTPUT_JSON As Long = 7
Public Const ANNOKIT_OUTPUT_P8 As Long = 8
Public Const ANNOKIT_OUTPUT_IMAGEJ As Long = 9
Public Const ANNOKIT_OUTPUT_GEOJSON As Long = 10
Public Const ANNOKIT_OUTPUT_X3D_XML As Long = 11
Public Const ANNOKIT_OUTPUT_X3D_CLASSIC As Long = 12
Public Const ANNOKIT_OUTPUT_X3D_JSON As Long = 13
Public Const ANNOKIT_OUTPUT_CSV As Long = 14
Public Const ANNOKIT_CONVERT_BURN As Long = 1
Public Const ANNOKIT_CONVERT_STRIP As Long = 2
Public Const ANNOKIT_CONVERT_REDACT As Long = 4
Public Const ANNOKIT_CONVERT_STRICT As Long = 8
Public Const ANNOKIT_CONVERT_OVERWRITE As Long = 16
Public Const ANNOKIT_CONVERT_PDFA As Long = 32
Public Const ANNOKIT_CONVERT_GZIP As Long = 64
Public Const ANNOKIT_CONVERT_VPP_TAG As Long = 128
Public Const ANNOKIT_CONVERT_RECODE As Long = 256
Public Const ANNOKIT_CONVERT_FOR_PRINT As Long = 512
Public Const ANNOKIT_CONVERT_OMIT_RESTRICTED As Long = 1024
Public Const ANNOKIT_CONVERT_REFUSE_RESTRICTED As Long = 2048
Public Const ANNOKIT_CONVERT_UNCHECKED As Long = 4096
Public Const ANNOKIT_LAYOUT_BGR As Long = 1
Public Const ANNOKIT_LAYOUT_BGRX As Long = 2
Public Const ANNOKIT_LAYOUT_BGRA As Long = 3
Public Const ANNOKIT_LAYOUT_BGRA_PREMULTIPLIED As Long = 4
Public Const ANNOKIT_LAYOUT_RGB As Long = 5
Public Const ANNOKIT_LAYOUT_RGBX As Long = 6
Public Const ANNOKIT_LAYOUT_RGBA As Long = 7
Public Const ANNOKIT_TYPE_PAGE As Long = 17
Public Const ANNOKIT_PAGE_NUMBER As Long = 4353
Public Const ANNOKIT_PAGE_WIDTH As Long = 4354
Public Const ANNOKIT_PAGE_HEIGHT As Long = 4355
Public Const ANNOKIT_PAGE_DPI_X As Long = 4356
Public Const ANNOKIT_PAGE_DPI_Y As Long = 4357
Public Const ANNOKIT_PAGE_MARKS As Long = 4358
Public Const ANNOKIT_PAGE_COMPLETE As Long = 4359
Public Const ANNOKIT_TYPE_MARK As Long = 18
Public Const ANNOKIT_MARK_KIND As Long = 4609
Public Const ANNOKIT_MARK_BOUNDS As Long = 4610
Public Const ANNOKIT_MARK_TEXT As Long = 4611
Public Const ANNOKIT_MARK_PATHS As Long = 4612
Public Const ANNOKIT_MARK_FILL As Long = 4613
Public Const ANNOKIT_MARK_HIGHLIGHTING As Long = 4614
Public Const ANNOKIT_MARK_TRANSPARENCY As Long = 4615
Public Const ANNOKIT_MARK_ROTATION As Long = 4616
Public Const ANNOKIT_MARK_COLLAPSED As Long = 4617
Public Const ANNOKIT_MARK_VISIBILITY As Long = 4618
Public Const ANNOKIT_MARK_RESTRICTED As Long = 4619
Public Const ANNOKIT_MARK_LINK_PAGE As Long = 4620
Public Const ANNOKIT_MARK_LINK_TARGET As Long = 4621
Public Const ANNOKIT_MARK_ID As Long = 4622
Public Const ANNOKIT_MARK_GROUP As Long = 4623
Public Const ANNOKIT_MARK_AUTHOR As Long = 4624
Public Const ANNOKIT_MARK_EDITOR As Long = 4625
Public Const ANNOKIT_MARK_CREATED As Long = 4626
Public Const ANNOKIT_MARK_MODIFIED As Long = 4627
Public Const ANNOKIT_MARK_SUBJECT As Long = 4628
Public Const ANNOKIT_MARK_REPLY_TO As Long = 4629
Public Const ANNOKIT_MARK_STATE As Long = 4630
Public Const ANNOKIT_MARK_STATE_MODEL As Long = 4631
Public Const ANNOKIT_MARK_LINE_COLOR As Long = 4640
Public Const ANNOKIT_MARK_LINE_WIDTH As Long = 4641
Public Const ANNOKIT_MARK_LINE_DASH As Long = 4642
Public Const ANNOKIT_MARK_LINE_START_ARROW As Long = 4643
Public Const ANNOKIT_MARK_LINE_END_ARROW As Long = 4644
Public Const ANNOKIT_MARK_TEXT_FONT As Long = 4672
Public Const ANNOKIT_MARK_TEXT_SIZE As Long = 4673
Public Const ANNOKIT_MARK_TEXT_COLOR As Long = 4674
Public Const ANNOKIT_MARK_TEXT_BOLD As Long = 4675
Public Const ANNOKIT_MARK_TEXT_ITALIC As Long = 4676
Public Const ANNOKIT_MARK_TEXT_UNDERLINE As Long = 4677
Public Const ANNOKIT_MARK_TEXT_STRIKEOUT As Long = 4678
Public Const ANNOKIT_MARK_TEXT_ALIGNMENT As Long = 4679
Public Const ANNOKIT_MARK_TEXT_MIDDLE As Long = 4680
Public Const ANNOKIT_MARK_TEXT_TURNS As Long = 4681
Public Const ANNOKIT_MARK_PICTURE_BITMAP As Long = 4704
Public Const ANNOKIT_MARK_PICTURE_FILE As Long = 4705
Public Const ANNOKIT_MARK_PICTURE_REFERENCED As Long = 4706
Public Const ANNOKIT_MARK_PICTURE_ORIENTATION As Long = 4707
Public Const ANNOKIT_MARK_PICTURE_TRANSPARENT As Long = 4708
Public Const ANNOKIT_KIND_LINE As Long = 1
Public Const ANNOKIT_KIND_INK As Long = 2
Public Const ANNOKIT_KIND_POLYLINE As Long = 3
Public Const ANNOKIT_KIND_POLYGON As Long = 4
Public Const ANNOKIT_KIND_RECTANGLE As Long = 5
Public Const ANNOKIT_KIND_ELLIPSE As Long = 6
Public Const ANNOKIT_KIND_HIGHLIGHT As Long = 7
Public Const ANNOKIT_KIND_REDACTION As Long = 8
Public Const ANNOKIT_KIND_TEXT As Long = 9
Public Const ANNOKIT_KIND_STAMP As Long = 10
Public Const ANNOKIT_KIND_NOTE As Long = 11
Public Const ANNOKIT_KIND_IMAGE As Long = 12
Public Const ANNOKIT_KIND_FORM As Long = 13
Public Const ANNOKIT_KIND_POINT As Long = 14
Public Const ANNOKIT_KIND_OCR_REGION As Long = 15
Public Const ANNOKIT_INFO_HAS_LINE As Long = 1
Public Const ANNOKIT_INFO_HAS_FILL As Long = 2
Public Const ANNOKIT_INFO_HAS_LINK As Long = 4
Public Const ANNOKIT_INFO_OPAQUE As Long = 8
Public Const ANNOKIT_INFO_RESTRICTED As Long = 16
Public Const ANNOKIT_VISIBLE_ALWAYS As Long = 0
Public Const ANNOKIT_VISIBLE_ON_SCREEN As Long = 1
Public Const ANNOKIT_VISIBLE_IN_PRINT As Long = 2
Public Const ANNOKIT_VISIBLE_NEVER As Long = 3
Public Const ANNOKIT_DASH_SOLID As Long = 0
Public Const ANNOKIT_DASH_DASH As Long = 1
Public Const ANNOKIT_DASH_DOT As Long = 2
Public Const ANNOKIT_DASH_DASH_DOT As Long = 3
Public Const ANNOKIT_DASH_DASH_DOT_DOT As Long = 4
Public Const ANNOKIT_ALIGN_LEFT As Long = 0
Public Const ANNOKIT_ALIGN_CENTER As Long = 1
Public Const ANNOKIT_ALIGN_RIGHT As Long = 2
Public Const ANNOKIT_TYPE_PROPERTY As Long = 19
Public Const ANNOKIT_PROPERTY_NAME As Long = 4865
Public Const ANNOKIT_PROPERTY_VALUE As Long = 4866
Public Const ANNOKIT_PROPERTY_PAGE As Long = 4867
Public Const ANNOKIT_TYPE_PARTS As Long = 20
Public Const ANNOKIT_PARTS_PATHS As Long = 5121
Public Const ANNOKIT_ACCESS_AS_STATED As Long = 0
Public Const ANNOKIT_ACCESS_RESTRICTED As Long = 1
Public Const ANNOKIT_ACCESS_OPEN As Long = 2
Public Const ANNOKIT_TYPE_WANG As Long = 32
Public Const ANNOKIT_WANG_MARKS As Long = 8193
Public Const ANNOKIT_WANG_DEFAULTS As Long = 8194
Public Const ANNOKIT_WANG_INT_BITS As Long = 8195
Public Const ANNOKIT_WANG_HEADER As Long = 8196
Public Const ANNOKIT_WANG_COMPLETE As Long = 8197
Public Const ANNOKIT_WANG_UNREAD As Long = 8198
Public Const ANNOKIT_WANG_UNKNOWN_TYPES As Long = 8199
Public Const ANNOKIT_WANG_UNKNOWN_DATA As Long = 8200
Public Const ANNOKIT_TYPE_WANG_MARK As Long = 33
Public Const ANNOKIT_WANG_MARK_KIND As Long = 8449
Public Const ANNOKIT_WANG_MARK_BOUNDS As Long = 8450
Public Const ANNOKIT_WANG_MARK_COLOR1 As Long = 8451
Public Const ANNOKIT_WANG_MARK_COLOR2 As Long = 8452
Public Const ANNOKIT_WANG_MARK_HIGHLIGHTING As Long = 8453
Public Const ANNOKIT_WANG_MARK_TRANSPARENT As Long = 8454
Public Const ANNOKIT_WANG_MARK_LINE_SIZE As Long = 8455
Public Const ANNOKIT_WANG_MARK_VISIBLE As Long = 8456
Public Const ANNOKIT_WANG_MARK_TIME As Long = 8457
Public Const ANNOKIT_WANG_MARK_RESERVED1 As Long = 8458
Public Const ANNOKIT_WANG_MARK_RESERVED2 As Long = 8459
Public Const ANNOKIT_WANG_MARK_RESERVED3 As Long = 8460
Public Const ANNOKIT_WANG_MARK_RESERVED4 As Long = 8461
Public Const ANNOKIT_WANG_MARK_RESERVED As Long = 8462
Public Const ANNOKIT_WANG_MARK_BLOCKS As Long = 8463
Public Const ANNOKIT_WANG_MARK_INDEX As Long = 8464
Public Const ANNOKIT_WANG_MARK_GROUP As Long = 8465
Public Const ANNOKIT_WANG_MARK_AUTHOR As Long = 8466
Public Const ANNOKIT_WANG_MARK_EDITOR As Long = 8467
Public Const ANNOKIT_WANG_MARK_MODIFIED As Long = 8468
Public Const ANNOKIT_WANG_MARK_CODE_PAGE As Long = 8469
Public Const ANNOKIT_WANG_MARK_POINTS As Long = 8470
Public Const ANNOKIT_WANG_MARK_LINK As Long = 8471
Public Const ANNOKIT_WANG_MARK_TEXT As Long = 8480
Public Const ANNOKIT_WANG_MARK_TEXT_ORIENTATION As Long = 8481
Public Const ANNOKIT_WANG_MARK_TEXT_SCALE As Long = 8482
Public Const ANNOKIT_WANG_MARK_TEXT_IS_RTF As Long = 8483
Public Const ANNOKIT_WANG_MARK_TEXT_IS_UTF16 As Long = 8484
Public Const ANNOKIT_WANG_MARK_TEXT_IS_UNDECODABLE As Long = 8485
Public Const ANNOKIT_WANG_MARK_TEXT_IS_TRUNCATED As Long = 8486
Public Const ANNOKIT_WANG_MARK_FONT_NAME As Long = 8512
Public Const ANNOKIT_WANG_MARK_FONT_HEIGHT As Long = 8513
Public Const ANNOKIT_WANG_MARK_FONT_WIDTH As Long = 8514
Public Const ANNOKIT_WANG_MARK_FONT_ESCAPEMENT As Long = 8515
Public Const ANNOKIT_WANG_MARK_FONT_ORIENTATION As Long = 8516
Public Const ANNOKIT_WANG_MARK_FONT_WEIGHT As Long = 8517
Public Const ANNOKIT_WANG_MARK_FONT_ITALIC As Long = 8518
Public Const ANNOKIT_WANG_MARK_FONT_UNDERLINE As Long = 8519
Public Const ANNOKIT_WANG_MARK_FONT_STRIKEOUT As Long = 8520
Public Const ANNOKIT_WANG_MARK_FONT_CHARSET As Long = 8521
Public Const ANNOKIT_WANG_MARK_FONT_OUT_PRECISION As Long = 8522
Public Const ANNOKIT_WANG_MARK_FONT_CLIP_PRECISION As Long = 8523
Public Const ANNOKIT_WANG_MARK_FONT_QUALITY As Long = 8524
Public Const ANNOKIT_WANG_MARK_FONT_PITCH_AND_FAMILY As Long = 8525
Public Const ANNOKIT_WANG_MARK_FILE_NAME As Long = 8544
Public Const ANNOKIT_WANG_MARK_IMAGE As Long = 8545
Public Const ANNOKIT_WANG_MARK_IMAGE_ORIENTATION As Long = 8546
Public Const ANNOKIT_WANG_MARK_IMAGE_ROTATION As Long = 8547
Public Const ANNOKIT_WANG_MARK_IMAGE_SCALE As Long = 8548
Public Const ANNOKIT_WANG_MARK_IMAGE_DPI As Long = 8549
Public Const ANNOKIT_WANG_MARK_IMAGE_RESERVED As Long = 8550
Public Const ANNOKIT_WANG_KIND_EMBEDDED_IMAGE As Long = 1
Public Const ANNOKIT_WANG_KIND_IMAGE_REFERENCE As Long = 2
Public Const ANNOKIT_WANG_KIND_LINE As Long = 3
Public Const ANNOKIT_WANG_KIND_FREEHAND As Long = 4
Public Const ANNOKIT_WANG_KIND_HOLLOW_RECTANGLE As Long = 5
Public Const ANNOKIT_WANG_KIND_FILLED_RECTANGLE As Long = 6
Public Const ANNOKIT_WANG_KIND_TYPED_TEXT As Long = 7
Public Const ANNOKIT_WANG_KIND_TEXT_FROM_FILE As Long = 8
Public Const ANNOKIT_WANG_KIND_STAMP As Long = 9
Public Const ANNOKIT_WANG_KIND_NOTE As Long = 10
Public Const ANNOKIT_WANG_KIND_FORM As Long = 12
Public Const ANNOKIT_WANG_KIND_OCR_REGION As Long = 13
Public Const ANNOKIT_WANG_KIND_HOLLOW_POLYGON As Long = 14
Public Const ANNOKIT_WANG_KIND_FILLED_POLYGON As Long = 15
Public Const ANNOKIT_TYPE_WANG_BLOCK As Long = 34
Public Const ANNOKIT_WANG_BLOCK_NAME As Long = 8705
Public Const ANNOKIT_WANG_BLOCK_DATA As Long = 8706
Public Const ANNOKIT_TYPE_WANG_LINK As Long = 35
Public Const ANNOKIT_WANG_LINK_TARGET As Long = 8961
Public Const ANNOKIT_WANG_LINK_LOCATION As Long = 8962
Public Const ANNOKIT_WANG_LINK_DIRECTORY As Long = 8963
Public Const ANNOKIT_WANG_LINK_FLAGS As Long = 8964
Public Const ANNOKIT_WANG_LINK_VERSION As Long = 8965
Public Const ANNOKIT_TYPE_VPP As Long = 48
Public Const ANNOKIT_VPP_FLAGS As Long = 12289
Public Const ANNOKIT_VPP_RECTANGLES As Long = 12290
Public Const ANNOKIT_VPP_POLYGON As Long = 12291
Public Const ANNOKIT_VPP_SETTINGS As Long = 12292
Public Const ANNOKIT_VPP_ITEMS As Long = 12293
Public Const ANNOKIT_VPP_BIG_ENDIAN As Long = 12294
Public Const ANNOKIT_VPP_COMPLETE As Long = 12295
Public Const ANNOKIT_VPP_UNREAD As Long = 12296
Public Const ANNOKIT_TYPE_VPP_FLAG As Long = 49
Public Const ANNOKIT_VPP_FLAG_X As Long = 12545
Public Const ANNOKIT_VPP_FLAG_Y As Long = 12546
Public Const ANNOKIT_VPP_FLAG_Z As Long = 12547
Public Const ANNOKIT_VPP_FLAG_T As Long = 12548
Public Const ANNOKIT_TYPE_VPP_SETTINGS As Long = 50
Public Const ANNOKIT_VPP_SETTINGS_BRIGHTNESS As Long = 12801
Public Const ANNOKIT_VPP_SETTINGS_CONTRAST As Long = 12802
Public Const ANNOKIT_VPP_SETTINGS_GAMMA As Long = 12803
Public Const ANNOKIT_VPP_SETTINGS_MODE As Long = 12804
Public Const ANNOKIT_VPP_SETTINGS_INTERVAL As Long = 12805
Public Const ANNOKIT_TYPE_VPP_ITEM As Long = 51
Public Const ANNOKIT_VPP_ITEM_GUID As Long = 13057
Public Const ANNOKIT_VPP_ITEM_DATA As Long = 13058
Public Const ANNOKIT_TYPE_P8 As Long = 64
Public Const ANNOKIT_P8_ENTRIES As Long = 16385
Public Const ANNOKIT_TYPE_P8_ANNOTATION As Long = 65
Public Const ANNOKIT_P8_ANNOTATION_CLASS As Long = 16641
Public Const ANNOKIT_P8_ANNOTATION_BOUNDS As Long = 16642
Public Const ANNOKIT_P8_ANNOTATION_ELEMENT As Long = 16643
Public Const ANNOKIT_P8_ANNOTATION_TIFF_PAGE As Long = 16644
Public Const ANNOKIT_P8_ANNOTATION_TEXT As Long = 16645
Public Const ANNOKIT_P8_ANNOTATION_ID As Long = 16646
Public Const ANNOKIT_P8_ANNOTATION_ANNOTATED_ID As Long = 16647
Public Const ANNOKIT_P8_ANNOTATION_NAME As Long = 16648
Public Const ANNOKIT_P8_ANNOTATION_CREATOR As Long = 16649
Public Const ANNOKIT_P8_ANNOTATION_CREATED As Long = 16650
Public Const ANNOKIT_P8_ANNOTATION_MODIFIED As Long = 16651
Public Const ANNOKIT_P8_ANNOTATION_ORDINAL As Long = 16652
Public Const ANNOKIT_P8_ANNOTATION_VIEW_OPTION As Long = 16653
Public Const ANNOKIT_P8_ANNOTATION_IMAGE_ROTATION As Long = 16654
Public Const ANNOKIT_P8_ANNOTATION_SCALE As Long = 16655
Public Const ANNOKIT_P8_ANNOTATION_CUSTOM_BYTES As Long = 16656
Public Const ANNOKIT_P8_ANNOTATION_STATE As Long = 16657
Public Const ANNOKIT_P8_ANNOTATION_ATTRIBUTES As Long = 16658
Public Const ANNOKIT_P8_ANNOTATION_CHILDREN As Long = 16659
Public Const ANNOKIT_P8_ANNOTATION_OUTER_ATTRIBUTES As Long = 16660
Public Const ANNOKIT_P8_ANNOTATION_OUTER_CHILDREN As Long = 16661
Public Const ANNOKIT_P8_ANNOTATION_ACCESS As Long = 16662
Public Const ANNOKIT_P8_ANNOTATION_RESTRICTED As Long = 16663
Public Const ANNOKIT_P8_ANNOTATION_MAY_BE_REDACTION As Long = 16664
Public Const ANNOKIT_P8_ANNOTATION_SOURCE_LINE As Long = 16665
Public Const ANNOKIT_P8_ANNOTATION_POINTS As Long = 16672
Public Const ANNOKIT_P8_ANNOTATION_LINE_COLOR As Long = 16673
Public Const ANNOKIT_P8_ANNOTATION_LINE_WIDTH As Long = 16674
Public Const ANNOKIT_P8_ANNOTATION_LINE_STYLE As Long = 16675
Public Const ANNOKIT_P8_ANNOTATION_LINE_BACK_MODE As Long = 16676
Public Const ANNOKIT_P8_ANNOTATION_HAS_BORDER As Long = 16677
Public Const ANNOKIT_P8_ANNOTATION_ARROWHEAD As Long = 16678
Public Const ANNOKIT_P8_ANNOTATION_FILL As Long = 16679
Public Const ANNOKIT_P8_ANNOTATION_BACK_MODE As Long = 16680
Public Const ANNOKIT_P8_ANNOTATION_COLOR As Long = 16681
Public Const ANNOKIT_P8_ANNOTATION_BACKGROUND As Long = 16682
Public Const ANNOKIT_P8_ANNOTATION_ROTATION As Long = 16683
Public Const ANNOKIT_P8_ANNOTATION_ALIGNMENT As Long = 16684
Public Const ANNOKIT_P8_ANNOTATION_FONT_NAME As Long = 16685
Public Const ANNOKIT_P8_ANNOTATION_FONT_SIZE As Long = 16686
Public Const ANNOKIT_P8_ANNOTATION_FONT_BOLD As Long = 16687
Public Const ANNOKIT_P8_ANNOTATION_FONT_ITALIC As Long = 16688
Public Const ANNOKIT_P8_ANNOTATION_FONT_UNDERLINE As Long = 16689
Public Const ANNOKIT_P8_ANNOTATION_FONT_STRIKETHROUGH As Long = 16690
Public Const ANNOKIT_P8_CLASS_ARROW As Long = 1
Public Const ANNOKIT_P8_CLASS_HIGHLIGHT As Long = 2
Public Const ANNOKIT_P8_CLASS_PEN As Long = 3
Public Const ANNOKIT_P8_CLASS_STAMP As Long = 4
Public Const ANNOKIT_P8_CLASS_STICKY_NOTE As Long = 5
Public Const ANNOKIT_P8_CLASS_TEXT As Long = 6
Public Const ANNOKIT_P8_CLASS_HIGHLIGHT_POLYGON As Long = 7
Public Const ANNOKIT_P8_CLASS_LINE As Long = 8
Public Const ANNOKIT_P8_CLASS_OPEN_POLYGON As Long = 9
Public Const ANNOKIT_P8_CLASS_OVAL As Long = 10
Public Const ANNOKIT_P8_CLASS_POLYGON As Long = 11
Public Const ANNOKIT_P8_CLASS_RECTANGLE As Long = 12
Public Const ANNOKIT_P8_CLASS_REDACTION As Long = 13
Public Const ANNOKIT_P8_CLASS_REDACTION_POLYGON As Long = 14
Public Const ANNOKIT_P8_CLASS_POLYGON_EXT As Long = 15
Public Const ANNOKIT_P8_CLASS_OPEN_POLYGON_EXT As Long = 16
Public Const ANNOKIT_P8_CLASS_HIGHLIGHT_POLYGON_EXT As Long = 17
Public Const ANNOKIT_P8_CLASS_REDACTION_POLYGON_EXT As Long = 18
Public Const ANNOKIT_P8_CLASS_IMAGE_STAMP As Long = 19
Public Const ANNOKIT_P8_CLASS_NOTE As Long = 20
Public Const ANNOKIT_P8_CLASS_ANNOT_INFO As Long = 21
Public Const ANNOKIT_P8_CLASS_PAGE_ROTATION As Long = 22
Public Const ANNOKIT_P8_STATE_NONE As Long = 0
Public Const ANNOKIT_P8_STATE_ADD As Long = 1
Public Const ANNOKIT_P8_STATE_CHANGE As Long = 2
Public Const ANNOKIT_P8_STATE_REMOVE As Long = 3
Public Const ANNOKIT_TYPE_P8_UNREADABLE As Long = 66
Public Const ANNOKIT_P8_UNREADABLE_ERROR As Long = 16897
Public Const ANNOKIT_P8_UNREADABLE_SOURCE As Long = 16898
Public Const ANNOKIT_P8_UNREADABLE_LINE As Long = 16899
Public Const ANNOKIT_P8_UNREADABLE_PAGE As Long = 16900
Public Const ANNOKIT_P8_UNREADABLE_CLASS As Long = 16901
Public Const ANNOKIT_P8_UNREADABLE_MAY_BE_REDACTION As Long = 16902
Public Const ANNOKIT_P8_UNREADABLE_IS_REST_OF_FILE As Long = 16903
Public Const ANNOKIT_TYPE_P8_ATTRIBUTE As Long = 67
Public Const ANNOKIT_P8_ATTRIBUTE_NAME As Long = 17153
Public Const ANNOKIT_P8_ATTRIBUTE_VALUE As Long = 17154
Public Const ANNOKIT_TYPE_P8_ACCESS As Long = 68
Public Const ANNOKIT_P8_ACCESS_PRINCIPAL As Long = 17409
Public Const ANNOKIT_P8_ACCESS_ALLOW As Long = 17410
Public Const ANNOKIT_P8_ACCESS_MASK As Long = 17411
Public Const ANNOKIT_P8_ACCESS_SOURCE As Long = 17412
Public Const ANNOKIT_P8_ACCESS_LEVEL As Long = 17413
Public Const ANNOKIT_P8_SOURCE_DIRECT As Long = 0
Public Const ANNOKIT_P8_SOURCE_TEMPLATE As Long = 1
Public Const ANNOKIT_P8_SOURCE_INHERITED As Long = 2
Public Const ANNOKIT_P8_LEVEL_VIEW As Long = 1
Public Const ANNOKIT_P8_LEVEL_MODIFY As Long = 2
Public Const ANNOKIT_P8_LEVEL_OWNER As Long = 3
Public Const ANNOKIT_TYPE_AWG3 As Long = 80
Public Const ANNOKIT_AWG3_PAGES As Long = 20481
Public Const ANNOKIT_AWG3_PREAMBLE As Long = 20482
Public Const ANNOKIT_AWG3_END_HEADER As Long = 20483
Public Const ANNOKIT_AWG3_TRAILER As Long = 20484
Public Const ANNOKIT_TYPE_AWG3_PAGE As Long = 81
Public Const ANNOKIT_AWG3_PAGE_PIXELS_ACROSS As Long = 20737
Public Const ANNOKIT_AWG3_PAGE_DPI As Long = 20738
Public Const ANNOKIT_AWG3_PAGE_CODED_DATA As Long = 20739
Public Const ANNOKIT_AWG3_PAGE_FRAMES As Long = 20740
Public Const ANNOKIT_AWG3_PAGE_FRAME_LENGTHS As Long = 20741
Public Const ANNOKIT_AWG3_PAGE_GAP As Long = 20742
Public Const ANNOKIT_AWG3_PAGE_PADDING As Long = 20743
Public Const ANNOKIT_TYPE_AWG3_HEADER As Long = 82
Public Const ANNOKIT_AWG3_HEADER_SIGNATURE As Long = 20993
Public Const ANNOKIT_AWG3_HEADER_SIZE As Long = 20994
Public Const ANNOKIT_AWG3_HEADER_TOTAL As Long = 20995
Public Const ANNOKIT_AWG3_HEADER_NUMBER As Long = 20996
Public Const ANNOKIT_AWG3_HEADER_DATA_OFFSET As Long = 20997
Public Const ANNOKIT_AWG3_HEADER_NEXT_OFFSET As Long = 20998
Public Const ANNOKIT_AWG3_HEADER_RESOLUTION As Long = 20999
Public Const ANNOKIT_AWG3_HEADER_ENCODING As Long = 21000
Public Const ANNOKIT_AWG3_HEADER_WIDTH As Long = 21001
Public Const ANNOKIT_AWG3_HEADER_LENGTH As Long = 21002
Public Const ANNOKIT_AWG3_HEADER_RESERVED As Long = 21003
Public Const ANNOKIT_AWG3_MH As Long = 1
Public Const ANNOKIT_AWG3_MR As Long = 2
Public Const ANNOKIT_AWG3_MMR As Long = 4
Public Const ANNOKIT_AWG3_RES_UNKNOWN As Long = 0
Public Const ANNOKIT_AWG3_RES_CUSTOM As Long = 1
Public Const ANNOKIT_AWG3_RES_STANDARD As Long = 2
Public Const ANNOKIT_AWG3_RES_FINE As Long = 4
Public Const ANNOKIT_AWG3_RES_SUPERFINE As Long = 8
Public Const ANNOKIT_AWG3_RES_ULTRAFINE As Long = 16
Public Const ANNOKIT_AWG3_RES_200_100 As Long = 32
Public Const ANNOKIT_AWG3_RES_200 As Long = 64
Public Const ANNOKIT_AWG3_RES_200_400 As Long = 128
Public Const ANNOKIT_AWG3_RES_300 As Long = 256
Public Const ANNOKIT_AWG3_RES_400 As Long = 512
Public Const ANNOKIT_AWG3_RES_600 As Long = 1024
Public Const ANNOKIT_AWG3_RES_75 As Long = 2048
Public Const ANNOKIT_AWG3_RES_100 As Long = 4096
Public Const ANNOKIT_TYPE_X3D As Long = 96
Public Const ANNOKIT_X3D_ENCODING As Long = 24577
Public Const ANNOKIT_X3D_GZIP As Long = 24578
Public Const ANNOKIT_X3D_VERSION As Long = 24579
Public Const ANNOKIT_X3D_PROFILE As Long = 24580
Public Const ANNOKIT_X3D_COMPONENTS As Long = 24581
Public Const ANNOKIT_X3D_UNITS As Long = 24582
Public Const ANNOKIT_X3D_METAS As Long = 24583
Public Const ANNOKIT_X3D_STATEMENTS As Long = 24584
Public Const ANNOKIT_X3D_NODES As Long = 24585
Public Const ANNOKIT_X3D_TARGETS As Long = 24586
Public Const ANNOKIT_X3D_ANNOTATIONS As Long = 24587
Public Const ANNOKIT_X3D_LAYERS As Long = 24588
Public Const ANNOKIT_X3D_SUPPORT_LEVEL As Long = 24589
Public Const ANNOKIT_X3D_TOP As Long = 2147483647
Public Const ANNOKIT_X3D_ENCODING_XML As Long = 1
Public Const ANNOKIT_X3D_ENCODING_CLASSIC As Long = 2
Public Const ANNOKIT_X3D_ENCODING_JSON As Long = 3
Public Const ANNOKIT_X3D_ENCODING_VRML97 As Long = 4
Public Const ANNOKIT_TYPE_X3D_COMPONENT As Long = 97
Public Const ANNOKIT_X3D_COMPONENT_NAME As Long = 24833
Public Const ANNOKIT_X3D_COMPONENT_LEVEL As Long = 24834
Public Const ANNOKIT_TYPE_X3D_UNIT As Long = 98
Public Const ANNOKIT_X3D_UNIT_CATEGORY As Long = 25089
Public Const ANNOKIT_X3D_UNIT_NAME As Long = 25090
Public Const ANNOKIT_X3D_UNIT_FACTOR As Long = 25091
Public Const ANNOKIT_TYPE_X3D_META As Long = 99
Public Const ANNOKIT_X3D_META_NAME As Long = 25345
Public Const ANNOKIT_X3D_META_CONTENT As Long = 25346
Public Const ANNOKIT_TYPE_X3D_STATEMENT As Long = 100
Public Const ANNOKIT_X3D_STATEMENT_KIND As Long = 25601
Public Const ANNOKIT_X3D_STATEMENT_NODE As Long = 25602
Public Const ANNOKIT_X3D_STATEMENT_NAME As Long = 25603
Public Const ANNOKIT_X3D_STATEMENT_TO_NODE As Long = 25604
Public Const ANNOKIT_X3D_STATEMENT_TO_FIELD As Long = 25605
Public Const ANNOKIT_TYPE_X3D_NODE As Long = 101
Public Const ANNOKIT_X3D_NODE_ID As Long = 25857
Public Const ANNOKIT_X3D_NODE_KIND As Long = 25858
Public Const ANNOKIT_X3D_NODE_TYPE_NAME As Long = 25859
Public Const ANNOKIT_X3D_NODE_DEF As Long = 25860
Public Const ANNOKIT_X3D_NODE_FIELDS As Long = 25861
Public Const ANNOKIT_X3D_NODE_IS_FIELDS As Long = 25862
Public Const ANNOKIT_X3D_NODE_IS_PROTO_FIELDS As Long = 25863
Public Const ANNOKIT_X3D_NODE_STATEMENTS As Long = 25864
Public Const ANNOKIT_X3D_NODE_PROTO As Long = 25865
Public Const ANNOKIT_X3D_NODE_PROTO_URLS As Long = 25866
Public Const ANNOKIT_X3D_NODE_LINE As Long = 25867
Public Const ANNOKIT_X3D_KIND_BUILTIN As Long = 1
Public Const ANNOKIT_X3D_KIND_INSTANCE As Long = 2
Public Const ANNOKIT_X3D_KIND_UNKNOWN As Long = 3
Public Const ANNOKIT_X3D_KIND_PROTO As Long = 4
Public Const ANNOKIT_X3D_KIND_EXTERN_PROTO As Long = 5
Public Const ANNOKIT_X3D_KIND_IMPORTED As Long = 6
Public Const ANNOKIT_X3D_KIND_UNDEFINED As Long = 7
Public Const ANNOKIT_TYPE_X3D_FIELD As Long = 102
Public Const ANNOKIT_X3D_FIELD_NAME As Long = 26113
Public Const ANNOKIT_X3D_FIELD_TYPE_NAME As Long = 26114
Public Const ANNOKIT_X3D_FIELD_ACCESS As Long = 26115
Public Const ANNOKIT_X3D_FIELD_BOOLS As Long = 26116
Public Const ANNOKIT_X3D_FIELD_INTS As Long = 26117
Public Const ANNOKIT_X3D_FIELD_NUMBERS As Long = 26118
Public Const ANNOKIT_X3D_FIELD_STRINGS As Long = 26119
Public Const ANNOKIT_X3D_FIELD_NODES As Long = 26120
Public Const ANNOKIT_TYPE_X3D_TARGET As Long = 103
Public Const ANNOKIT_X3D_TARGET_NODE As Long = 26369
Public Const ANNOKIT_X3D_TARGET_DEF As Long = 26370
Public Const ANNOKIT_X3D_TARGET_POINT As Long = 26371
Public Const ANNOKIT_X3D_TARGET_ANNOTATIONS As Long = 26372
Public Const ANNOKIT_X3D_TARGET_LEAD_LINE_STYLE As Long = 26373
Public Const ANNOKIT_X3D_TARGET_MARKER As Long = 26374
Public Const ANNOKIT_X3D_TARGET_METADATA As Long = 26375
Public Const ANNOKIT_TYPE_X3D_ANNOTATION As Long = 104
Public Const ANNOKIT_X3D_ANNOTATION_NODE As Long = 26625
Public Const ANNOKIT_X3D_ANNOTATION_DEF As Long = 26626
Public Const ANNOKIT_X3D_ANNOTATION_KIND As Long = 26627
Public Const ANNOKIT_X3D_ANNOTATION_GROUP As Long = 26628
Public Const ANNOKIT_X3D_ANNOTATION_POLICY As Long = 26629
Public Const ANNOKIT_X3D_ANNOTATION_ENABLED As Long = 26630
Public Const ANNOKIT_X3D_ANNOTATION_URLS As Long = 26631
Public Const ANNOKIT_X3D_ANNOTATION_METADATA As Long = 26632
Public Const ANNOKIT_X3D_ANNOTATION_TEXT As Long = 26633
Public Const ANNOKIT_X3D_ANNOTATION_CONTENT_TYPE As Long = 26634
Public Const ANNOKIT_X3D_ANNOTATION_CHILDREN As Long = 26635
Public Const ANNOKIT_X3D_ANNOTATION_BBOX_CENTER As Long = 26636
Public Const ANNOKIT_X3D_ANNOTATION_BBOX_SIZE As Long = 26637
Public Const ANNOKIT_X3D_CONTENT_TEXT As Long = 1
Public Const ANNOKIT_X3D_CONTENT_ICON As Long = 2
Public Const ANNOKIT_X3D_CONTENT_LINK As Long = 3
Public Const ANNOKIT_X3D_CONTENT_MODEL As Long = 4
Public Const ANNOKIT_X3D_POLICY_NEVER As Long = 0
Public Const ANNOKIT_X3D_POLICY_ALWAYS As Long = 1
Public Const ANNOKIT_X3D_POLICY_WHEN_VISIBLE As Long = 2
Public Const ANNOKIT_X3D_POLICY_POINTER_OVER As Long = 3
Public Const ANNOKIT_X3D_POLICY_POINTER_ACTIVATE As Long = 4
Public Const ANNOKIT_TYPE_X3D_LAYER As Long = 105
Public Const ANNOKIT_X3D_LAYER_NODE As Long = 26881
Public Const ANNOKIT_X3D_LAYER_DEF As Long = 26882
Public Const ANNOKIT_X3D_LAYER_PICKABLE As Long = 26883
Public Const ANNOKIT_X3D_LAYER_LAYOUTS As Long = 26884
Public Const ANNOKIT_X3D_LAYER_GROUPS As Long = 26885
Public Const ANNOKIT_X3D_LAYER_VIEWPORT As Long = 26886
Public Const ANNOKIT_X3D_LAYER_METADATA As Long = 26887
Public Const ANNOKIT_TYPE_X3D_VIEW As Long = 106
Public Const ANNOKIT_X3D_VIEW_SIZE As Long = 27137
Public Const ANNOKIT_X3D_VIEW_VIEWPOINT As Long = 27138
Public Const ANNOKIT_X3D_VIEW_HOVER As Long = 27139
Public Const ANNOKIT_X3D_VIEW_CLICKS As Long = 27140
Public Const ANNOKIT_X3D_VIEW_GROUPS As Long = 27141
Public Const ANNOKIT_X3D_VIEW_LAYOUTS As Long = 27142
Public Const ANNOKIT_X3D_VIEW_RESOURCES As Long = 27143
Public Const ANNOKIT_X3D_VIEW_CAMERA_POSITION As Long = 27144
Public Const ANNOKIT_X3D_VIEW_CAMERA_ORIENTATION As Long = 27145
Public Const ANNOKIT_X3D_VIEW_CAMERA_FIELD_OF_VIEW As Long = 27146
Public Const ANNOKIT_TYPE_X3D_RESOURCE As Long = 107
Public Const ANNOKIT_X3D_RESOURCE_URL As Long = 27393
Public Const ANNOKIT_X3D_RESOURCE_DATA As Long = 27394
Public Const ANNOKIT_TYPE_X3D_EVALUATION As Long = 108
Public Const ANNOKIT_X3D_EVALUATION_SHOWN As Long = 27649
Public Const ANNOKIT_X3D_EVALUATION_SIZE As Long = 27650
Public Const ANNOKIT_X3D_EVALUATION_VIEWPOINT As Long = 27651
Public Const ANNOKIT_X3D_EVALUATION_LAYOUT As Long = 27652
Public Const ANNOKIT_TYPE_X3D_SHOWN As Long = 109
Public Const ANNOKIT_X3D_SHOWN_ANNOTATION As Long = 27905
Public Const ANNOKIT_X3D_SHOWN_TARGET As Long = 27906
Public Const ANNOKIT_X3D_SHOWN_ANNOTATION_NODE As Long = 27907
Public Const ANNOKIT_X3D_SHOWN_TARGET_NODE As Long = 27908
Public Const ANNOKIT_X3D_SHOWN_WORLD As Long = 27909
Public Const ANNOKIT_X3D_SHOWN_SCREEN As Long = 27910
Public Const ANNOKIT_X3D_SHOWN_LABEL As Long = 27911
Public Const ANNOKIT_X3D_SHOWN_CONTENT As Long = 27912
Public Const ANNOKIT_X3D_SHOWN_TEXT As Long = 27913
Public Const ANNOKIT_X3D_SHOWN_URL As Long = 27914
Public Const ANNOKIT_X3D_SHOWN_IMAGE As Long = 27915
Public Const ANNOKIT_X3D_SHOWN_GROUP As Long = 27916
Public Const ANNOKIT_X3D_SHOWN_POLICY As Long = 27917
Public Const ANNOKIT_X3D_SHOWN_MARKER As Long = 27918
Public Const ANNOKIT_X3D_SHOWN_LINE As Long = 27919
Public Const ANNOKIT_X3D_SHOWN_LINE_TYPE As Long = 27920
Public Const ANNOKIT_X3D_SHOWN_LINE_WIDTH As Long = 27921

Public Type AnnokitColor
    Blue As Byte
    Green As Byte
    Red As Byte
    Reserved As Byte
End Type

Public Type AnnokitGuid
    Data1 As Long
    Data2 As Integer
    Data3 As Integer
    Data4(0 To 7) As Byte
End Type

Public Type AnnokitRect
    Left As Long
    Top As Long
    Right As Long
    Bottom As Long
End Type

Public Type AnnokitRectf
    Left As Double
    Top As Double
    Right As Double
    Bottom As Double
End Type

Public Type AnnokitPoint
    X As Long
    Y As Long
End Type

Public Type AnnokitPointf
    X As Double
    Y As Double
End Type

Public Type AnnokitOptions
    Size As Long
    Flags As Long
    MaxSize As Currency
    MaxPixels As Currency
    MaxPages As Currency
    MaxMarks As Currency
    MaxNesting As Currency
    MaxExpansion As Currency
    AssumeDpiX As Double
    AssumeDpiY As Double
    CodePage As Long
    PageWidth As Long
    PageHeight As Long
    FrameCount As Long
    ResourceDir As LongPtr
    ImagePaths(0 To 8) As LongPtr
    PageDpiX As Double
    PageDpiY As Double
    Threads As Long
    XfdfPageShift As Long
End Type

Public Type AnnokitConvertOptions
    Size As Long
    Flags As Long
    Page As Long
    Threads As Long
    Dpi As Double
    Fonts As LongPtr
    Reserved As LongPtr
    Progress As LongPtr
    ProgressContext As LongPtr
End Type

Public Type AnnokitMarkInfo
    Size As Long
    Kind As Long
    Flags As Long
    Visibility As Long
    Bounds As AnnokitRectf
    Rotation As Double
    LineWidth As Double
    Created As Double
    Modified As Double
    LineColor As AnnokitColor
    FillColor As AnnokitColor
    TextColor As AnnokitColor
    LinkPage As Long
    Text As LongPtr
    Author As LongPtr
    Text16 As LongPtr
    Author16 As LongPtr
End Type

Public Type AnnokitSurface
    Size As Long
    Layout As Long
    Width As Long
    Height As Long
    Stride As Long
    BottomUp As Long
    ScaleX As Double
    ScaleY As Double
    OffsetX As Double
    OffsetY As Double
    Pixels As LongPtr
    PixelsSize As LongPtr
End Type

#If VBA7 Then
Public Declare PtrSafe Function annokit_abi_version Lib "annokit.dll" Alias "annokit_vb_abi_version" () As Long
Public Declare PtrSafe Function annokit_version Lib "annokit.dll" Alias "annokit_vb_version" () As LongPtr
Public Declare PtrSafe Function annokit_features Lib "annokit.dll" Alias "annokit_vb_features" () As Long
Public Declare PtrSafe Function annokit_last_error16 Lib "annokit.dll" Alias "annokit_vb_last_error16" () As LongPtr
Public Declare PtrSafe Function annokit_last_error_setting Lib "annokit.dll" Alias "annokit_vb_last_error_setting" (ByVal aIndex As LongPtr) As Long
Public Declare PtrSafe Function annokit_test_panic Lib "annokit.dll" Alias "annokit_vb_test_panic" () As Long
Public Declare PtrSafe Function annokit_new Lib "annokit.dll" Alias "annokit_vb_new" (ByVal aObjectType As Long, ByRef aObject As LongPtr) As Long
Public Declare PtrSafe Function annokit_clone Lib "annokit.dll" Alias "annokit_vb_clone" (ByVal aObject As LongPtr, ByRef aCopy As LongPtr) As Long
Public Declare PtrSafe Sub annokit_free Lib "annokit.dll" Alias "annokit_vb_free" (ByVal aObject As LongPtr)
Public Declare PtrSafe Function annokit_buffer_data Lib "annokit.dll" Alias "annokit_vb_buffer_data" (ByVal aBuffer As LongPtr, ByRef aData As LongPtr, ByRef aSize As LongPtr) As Long
Public Declare PtrSafe Function annokit_dib_data Lib "annokit.dll" Alias "annokit_vb_dib_data" (ByVal aBuffer As LongPtr, ByRef aInfo As LongPtr, ByRef aBits As LongPtr) As Long
Public Declare PtrSafe Function annokit_count Lib "annokit.dll" Alias "annokit_vb_count" (ByVal aObject As LongPtr, ByVal aField As Long, ByRef aCount As LongPtr) As Long
Public Declare PtrSafe Function annokit_get_int32 Lib "annokit.dll" Alias "annokit_vb_get_int32" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As Long) As Long
Public Declare PtrSafe Function annokit_get_double Lib "annokit.dll" Alias "annokit_vb_get_double" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As Double) As Long
Public Declare PtrSafe Function annokit_get_color Lib "annokit.dll" Alias "annokit_vb_get_color" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitColor) As Long
Public Declare PtrSafe Function annokit_get_guid Lib "annokit.dll" Alias "annokit_vb_get_guid" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitGuid) As Long
Public Declare PtrSafe Function annokit_get_rect Lib "annokit.dll" Alias "annokit_vb_get_rect" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitRect) As Long
Public Declare PtrSafe Function annokit_get_rectf Lib "annokit.dll" Alias "annokit_vb_get_rectf" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitRectf) As Long
Public Declare PtrSafe Function annokit_get_object Lib "annokit.dll" Alias "annokit_vb_get_object" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As LongPtr) As Long
Public Declare PtrSafe Function annokit_get_text16 Lib "annokit.dll" Alias "annokit_vb_get_text16" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aText As LongPtr, ByVal aCapacity As LongPtr, ByRef aLength As LongPtr) As Long
Public Declare PtrSafe Function annokit_get_bytes Lib "annokit.dll" Alias "annokit_vb_get_bytes" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aBytes As LongPtr, ByVal aCapacity As LongPtr, ByRef aLength As LongPtr) As Long
Public Declare PtrSafe Function annokit_get_points Lib "annokit.dll" Alias "annokit_vb_get_points" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aPoints As AnnokitPoint, ByVal aCapacity As LongPtr, ByRef aLength As LongPtr) As Long
Public Declare PtrSafe Function annokit_get_pointsf Lib "annokit.dll" Alias "annokit_vb_get_pointsf" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aPoints As AnnokitPointf, ByVal aCapacity As LongPtr, ByRef aLength As LongPtr) As Long
Public Declare PtrSafe Function annokit_get_doubles Lib "annokit.dll" Alias "annokit_vb_get_doubles" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aNumbers As Double, ByVal aCapacity As LongPtr, ByRef aLength As LongPtr) As Long
Public Declare PtrSafe Function annokit_set_int32 Lib "annokit.dll" Alias "annokit_vb_set_int32" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aValue As Long) As Long
Public Declare PtrSafe Function annokit_set_double Lib "annokit.dll" Alias "annokit_vb_set_double" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aValue As Double) As Long
Public Declare PtrSafe Function annokit_set_color Lib "annokit.dll" Alias "annokit_vb_set_color" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitColor) As Long
Public Declare PtrSafe Function annokit_set_guid Lib "annokit.dll" Alias "annokit_vb_set_guid" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitGuid) As Long
Public Declare PtrSafe Function annokit_set_rect Lib "annokit.dll" Alias "annokit_vb_set_rect" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitRect) As Long
Public Declare PtrSafe Function annokit_set_rectf Lib "annokit.dll" Alias "annokit_vb_set_rectf" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitRectf) As Long
Public Declare PtrSafe Function annokit_set_object Lib "annokit.dll" Alias "annokit_vb_set_object" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aValue As LongPtr) As Long
Public Declare PtrSafe Function annokit_set_text Lib "annokit.dll" Alias "annokit_vb_set_text" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aText As String) As Long
Public Declare PtrSafe Function annokit_set_text16 Lib "annokit.dll" Alias "annokit_vb_set_text16" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aText As LongPtr) As Long
Public Declare PtrSafe Function annokit_set_bytes Lib "annokit.dll" Alias "annokit_vb_set_bytes" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aBytes As LongPtr, ByVal aLength As LongPtr) As Long
Public Declare PtrSafe Function annokit_set_points Lib "annokit.dll" Alias "annokit_vb_set_points" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aPoints As AnnokitPoint, ByVal aLength As LongPtr) As Long
Public Declare PtrSafe Function annokit_set_pointsf Lib "annokit.dll" Alias "annokit_vb_set_pointsf" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aPoints As AnnokitPointf, ByVal aLength As LongPtr) As Long
Public Declare PtrSafe Function annokit_set_doubles Lib "annokit.dll" Alias "annokit_vb_set_doubles" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aNumbers As Double, ByVal aLength As LongPtr) As Long
Public Declare PtrSafe Function annokit_insert_object Lib "annokit.dll" Alias "annokit_vb_insert_object" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aValue As LongPtr) As Long
Public Declare PtrSafe Function annokit_remove Lib "annokit.dll" Alias "annokit_vb_remove" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr) As Long
Public Declare PtrSafe Function annokit_parse Lib "annokit.dll" Alias "annokit_vb_parse" (ByVal aObjectType As Long, ByVal aData As LongPtr, ByVal aSize As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aObject As LongPtr) As Long
Public Declare PtrSafe Function annokit_validate Lib "annokit.dll" Alias "annokit_vb_validate" (ByVal aObject As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_write Lib "annokit.dll" Alias "annokit_vb_write" (ByVal aObject As LongPtr, ByRef aBuffer As LongPtr) As Long
Public Declare PtrSafe Function annokit_decode Lib "annokit.dll" Alias "annokit_vb_decode" (ByVal aObject As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aBitmap As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_bitmap_new Lib "annokit.dll" Alias "annokit_vb_bitmap_new" (ByVal aFormat As Long, ByVal aWidth As Long, ByVal aHeight As Long, ByVal aPixels As LongPtr, ByVal aStride As LongPtr, ByRef aBitmap As LongPtr) As Long
Public Declare PtrSafe Function annokit_wang_mark_new Lib "annokit.dll" Alias "annokit_vb_wang_mark_new" (ByVal aKind As Long, ByRef aPoints As AnnokitPoint, ByVal aLength As LongPtr, ByVal aText As String, ByVal aImage As LongPtr, ByVal aDpi As Double, ByRef aMark As LongPtr) As Long
Public Declare PtrSafe Function annokit_p8_annotation_new Lib "annokit.dll" Alias "annokit_vb_p8_annotation_new" (ByVal aP8Class As Long, ByVal aPage As Long, ByRef aPoints As AnnokitPointf, ByVal aLength As LongPtr, ByVal aText As String, ByRef aAnnotation As LongPtr) As Long
Public Declare PtrSafe Function annokit_awg3_encode Lib "annokit.dll" Alias "annokit_vb_awg3_encode" (ByVal aBitmap As LongPtr, ByVal aEncoding As Long, ByVal aResolution As Long, ByRef aOptions As AnnokitOptions, ByRef aPage As LongPtr) As Long
Public Declare PtrSafe Function annokit_awg3_wrap Lib "annokit.dll" Alias "annokit_vb_awg3_wrap" (ByVal aData As LongPtr, ByVal aSize As LongPtr, ByVal aWidth As Long, ByVal aLsbFirst As Long, ByVal aEncoding As Long, ByVal aResolution As Long, ByRef aOptions As AnnokitOptions, ByRef aPage As LongPtr) As Long
Public Declare PtrSafe Function annokit_x3d_find Lib "annokit.dll" Alias "annokit_vb_x3d_find" (ByVal aScene As LongPtr, ByVal aDef As String, ByRef aNode As Long) As Long
Public Declare PtrSafe Function annokit_x3d_get_node Lib "annokit.dll" Alias "annokit_vb_x3d_get_node" (ByVal aScene As LongPtr, ByVal aNode As Long, ByRef aObject As LongPtr) As Long
Public Declare PtrSafe Function annokit_x3d_add Lib "annokit.dll" Alias "annokit_vb_x3d_add" (ByVal aScene As LongPtr, ByVal aParent As Long, ByVal aObject As LongPtr, ByRef aNode As Long) As Long
Public Declare PtrSafe Function annokit_x3d_create Lib "annokit.dll" Alias "annokit_vb_x3d_create" (ByVal aScene As LongPtr, ByVal aTypeName As String, ByRef aNode As Long) As Long
Public Declare PtrSafe Function annokit_x3d_add_child Lib "annokit.dll" Alias "annokit_vb_x3d_add_child" (ByVal aScene As LongPtr, ByVal aParent As Long, ByVal aChild As Long) As Long
Public Declare PtrSafe Function annokit_x3d_set_def Lib "annokit.dll" Alias "annokit_vb_x3d_set_def" (ByVal aScene As LongPtr, ByVal aNode As Long, ByVal aDef As String) As Long
Public Declare PtrSafe Function annokit_x3d_set_field Lib "annokit.dll" Alias "annokit_vb_x3d_set_field" (ByVal aScene As LongPtr, ByVal aNode As Long, ByVal aField As LongPtr) As Long
Public Declare PtrSafe Function annokit_x3d_remove Lib "annokit.dll" Alias "annokit_vb_x3d_remove" (ByVal aScene As LongPtr, ByVal aNode As Long) As Long
Public Declare PtrSafe Function annokit_x3d_strip Lib "annokit.dll" Alias "annokit_vb_x3d_strip" (ByVal aScene As LongPtr) As Long
Public Declare PtrSafe Function annokit_x3d_evaluate Lib "annokit.dll" Alias "annokit_vb_x3d_evaluate" (ByVal aScene As LongPtr, ByVal aView As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aEvaluation As LongPtr) As Long
Public Declare PtrSafe Function annokit_x3d_burn Lib "annokit.dll" Alias "annokit_vb_x3d_burn" (ByVal aScene As LongPtr, ByVal aView As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_open Lib "annokit.dll" Alias "annokit_vb_open" (ByVal aPath As String, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare PtrSafe Function annokit_open16 Lib "annokit.dll" Alias "annokit_vb_open16" (ByVal aPath As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare PtrSafe Function annokit_open_parts Lib "annokit.dll" Alias "annokit_vb_open_parts" (ByVal aParts As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare PtrSafe Function annokit_open_memory Lib "annokit.dll" Alias "annokit_vb_open_memory" (ByVal aData As LongPtr, ByVal aSize As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare PtrSafe Function annokit_open_callback Lib "annokit.dll" Alias "annokit_vb_open_callback" (ByVal aRead As LongPtr, ByVal aContext As LongPtr, ByVal aSize As Currency, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare PtrSafe Function annokit_open_bitmap Lib "annokit.dll" Alias "annokit_vb_open_bitmap" (ByVal aBitmap As LongPtr, ByVal aDpiX As Double, ByVal aDpiY As Double, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare PtrSafe Function annokit_open_tag Lib "annokit.dll" Alias "annokit_vb_open_tag" (ByVal aTag As LongPtr, ByVal aWidth As Long, ByVal aHeight As Long, ByVal aDpiX As Double, ByVal aDpiY As Double, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare PtrSafe Function annokit_get_page Lib "annokit.dll" Alias "annokit_vb_get_page" (ByVal aDocument As LongPtr, ByVal aNumber As Long, ByRef aPage As LongPtr) As Long
Public Declare PtrSafe Function annokit_get_pixels Lib "annokit.dll" Alias "annokit_vb_get_pixels" (ByVal aDocument As LongPtr, ByVal aNumber As Long, ByRef aBitmap As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_convert_file Lib "annokit.dll" Alias "annokit_vb_convert_file" (ByVal aDocument As LongPtr, ByVal aPath As String, ByVal aFormat As Long, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_convert_file16 Lib "annokit.dll" Alias "annokit_vb_convert_file16" (ByVal aDocument As LongPtr, ByVal aPath As LongPtr, ByVal aFormat As Long, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_convert_memory Lib "annokit.dll" Alias "annokit_vb_convert_memory" (ByVal aDocument As LongPtr, ByVal aFormat As Long, ByRef aOptions As AnnokitConvertOptions, ByRef aBuffer As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_convert_callback Lib "annokit.dll" Alias "annokit_vb_convert_callback" (ByVal aDocument As LongPtr, ByVal aFormat As Long, ByRef aOptions As AnnokitConvertOptions, ByVal aWrite As LongPtr, ByVal aContext As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_add_mark Lib "annokit.dll" Alias "annokit_vb_add_mark" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aMark As LongPtr) As Long
Public Declare PtrSafe Function annokit_add_marks_memory Lib "annokit.dll" Alias "annokit_vb_add_marks_memory" (ByVal aDocument As LongPtr, ByVal aData As LongPtr, ByVal aSize As LongPtr) As Long
Public Declare PtrSafe Function annokit_add_marks_file Lib "annokit.dll" Alias "annokit_vb_add_marks_file" (ByVal aDocument As LongPtr, ByVal aPath As String) As Long
Public Declare PtrSafe Function annokit_add_marks_file16 Lib "annokit.dll" Alias "annokit_vb_add_marks_file16" (ByVal aDocument As LongPtr, ByVal aPath As LongPtr) As Long
Public Declare PtrSafe Function annokit_add_marks_with Lib "annokit.dll" Alias "annokit_vb_add_marks_with" (ByVal aDocument As LongPtr, ByVal aPath As String, ByVal aPart As Long, ByVal aAccess As Long) As Long
Public Declare PtrSafe Function annokit_add_marks_with16 Lib "annokit.dll" Alias "annokit_vb_add_marks_with16" (ByVal aDocument As LongPtr, ByVal aPath As LongPtr, ByVal aPart As Long, ByVal aAccess As Long) As Long
Public Declare PtrSafe Function annokit_mark_new Lib "annokit.dll" Alias "annokit_vb_mark_new" (ByVal aKind As Long, ByRef aBounds As AnnokitRectf, ByVal aText As String, ByRef aMark As LongPtr) As Long
Public Declare PtrSafe Function annokit_get_mark_info Lib "annokit.dll" Alias "annokit_vb_get_mark_info" (ByVal aPage As LongPtr, ByVal aIndex As LongPtr, ByRef aInfo As AnnokitMarkInfo) As Long
Public Declare PtrSafe Function annokit_mark_at Lib "annokit.dll" Alias "annokit_vb_mark_at" (ByVal aPage As LongPtr, ByVal aX As Double, ByVal aY As Double, ByVal aTolerance As Double, ByRef aIndex As LongPtr) As Long
Public Declare PtrSafe Function annokit_replace_mark Lib "annokit.dll" Alias "annokit_vb_replace_mark" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As LongPtr, ByVal aMark As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_move_mark Lib "annokit.dll" Alias "annokit_vb_move_mark" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As LongPtr, ByVal aAcross As Double, ByVal aDown As Double, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_reorder_mark Lib "annokit.dll" Alias "annokit_vb_reorder_mark" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As LongPtr, ByVal aNewIndex As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_delete_mark Lib "annokit.dll" Alias "annokit_vb_delete_mark" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_delete_redaction Lib "annokit.dll" Alias "annokit_vb_delete_redaction" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_get_tag Lib "annokit.dll" Alias "annokit_vb_get_tag" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aTagType As Long, ByRef aTag As LongPtr) As Long
Public Declare PtrSafe Function annokit_set_tag Lib "annokit.dll" Alias "annokit_vb_set_tag" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aTag As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_save Lib "annokit.dll" Alias "annokit_vb_save" (ByVal aDocument As LongPtr, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_save_as Lib "annokit.dll" Alias "annokit_vb_save_as" (ByVal aDocument As LongPtr, ByVal aPath As String, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_save_as16 Lib "annokit.dll" Alias "annokit_vb_save_as16" (ByVal aDocument As LongPtr, ByVal aPath As LongPtr, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_fonts_new Lib "annokit.dll" Alias "annokit_vb_fonts_new" (ByVal aSystem As Long, ByVal aFolder As String, ByRef aFonts As LongPtr) As Long
Public Declare PtrSafe Function annokit_draw_page Lib "annokit.dll" Alias "annokit_vb_draw_page" (ByVal aDocument As LongPtr, ByVal aNumber As Long, ByRef aOptions As AnnokitConvertOptions, ByRef aDib As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_draw_marks Lib "annokit.dll" Alias "annokit_vb_draw_marks" (ByVal aPage As LongPtr, ByRef aSurface As AnnokitSurface, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_draw_page_surface Lib "annokit.dll" Alias "annokit_vb_draw_page_surface" (ByVal aDocument As LongPtr, ByVal aNumber As Long, ByRef aSurface As AnnokitSurface, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_draw_page_dc Lib "annokit.dll" Alias "annokit_vb_draw_page_dc" (ByVal aDocument As LongPtr, ByVal aNumber As Long, ByVal aDc As LongPtr, ByRef aPlace As AnnokitRect, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare PtrSafe Function annokit_draw_marks_dc Lib "annokit.dll" Alias "annokit_vb_draw_marks_dc" (ByVal aPage As LongPtr, ByVal aDc As LongPtr, ByRef aPlace As AnnokitRect, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
#Else
Public Declare Function annokit_abi_version Lib "annokit.dll" Alias "annokit_vb_abi_version" () As Long
Public Declare Function annokit_version Lib "annokit.dll" Alias "annokit_vb_version" () As LongPtr
Public Declare Function annokit_features Lib "annokit.dll" Alias "annokit_vb_features" () As Long
Public Declare Function annokit_last_error16 Lib "annokit.dll" Alias "annokit_vb_last_error16" () As LongPtr
Public Declare Function annokit_last_error_setting Lib "annokit.dll" Alias "annokit_vb_last_error_setting" (ByVal aIndex As LongPtr) As Long
Public Declare Function annokit_test_panic Lib "annokit.dll" Alias "annokit_vb_test_panic" () As Long
Public Declare Function annokit_new Lib "annokit.dll" Alias "annokit_vb_new" (ByVal aObjectType As Long, ByRef aObject As LongPtr) As Long
Public Declare Function annokit_clone Lib "annokit.dll" Alias "annokit_vb_clone" (ByVal aObject As LongPtr, ByRef aCopy As LongPtr) As Long
Public Declare Sub annokit_free Lib "annokit.dll" Alias "annokit_vb_free" (ByVal aObject As LongPtr)
Public Declare Function annokit_buffer_data Lib "annokit.dll" Alias "annokit_vb_buffer_data" (ByVal aBuffer As LongPtr, ByRef aData As LongPtr, ByRef aSize As LongPtr) As Long
Public Declare Function annokit_dib_data Lib "annokit.dll" Alias "annokit_vb_dib_data" (ByVal aBuffer As LongPtr, ByRef aInfo As LongPtr, ByRef aBits As LongPtr) As Long
Public Declare Function annokit_count Lib "annokit.dll" Alias "annokit_vb_count" (ByVal aObject As LongPtr, ByVal aField As Long, ByRef aCount As LongPtr) As Long
Public Declare Function annokit_get_int32 Lib "annokit.dll" Alias "annokit_vb_get_int32" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As Long) As Long
Public Declare Function annokit_get_double Lib "annokit.dll" Alias "annokit_vb_get_double" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As Double) As Long
Public Declare Function annokit_get_color Lib "annokit.dll" Alias "annokit_vb_get_color" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitColor) As Long
Public Declare Function annokit_get_guid Lib "annokit.dll" Alias "annokit_vb_get_guid" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitGuid) As Long
Public Declare Function annokit_get_rect Lib "annokit.dll" Alias "annokit_vb_get_rect" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitRect) As Long
Public Declare Function annokit_get_rectf Lib "annokit.dll" Alias "annokit_vb_get_rectf" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitRectf) As Long
Public Declare Function annokit_get_object Lib "annokit.dll" Alias "annokit_vb_get_object" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As LongPtr) As Long
Public Declare Function annokit_get_text16 Lib "annokit.dll" Alias "annokit_vb_get_text16" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aText As LongPtr, ByVal aCapacity As LongPtr, ByRef aLength As LongPtr) As Long
Public Declare Function annokit_get_bytes Lib "annokit.dll" Alias "annokit_vb_get_bytes" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aBytes As LongPtr, ByVal aCapacity As LongPtr, ByRef aLength As LongPtr) As Long
Public Declare Function annokit_get_points Lib "annokit.dll" Alias "annokit_vb_get_points" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aPoints As AnnokitPoint, ByVal aCapacity As LongPtr, ByRef aLength As LongPtr) As Long
Public Declare Function annokit_get_pointsf Lib "annokit.dll" Alias "annokit_vb_get_pointsf" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aPoints As AnnokitPointf, ByVal aCapacity As LongPtr, ByRef aLength As LongPtr) As Long
Public Declare Function annokit_get_doubles Lib "annokit.dll" Alias "annokit_vb_get_doubles" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aNumbers As Double, ByVal aCapacity As LongPtr, ByRef aLength As LongPtr) As Long
Public Declare Function annokit_set_int32 Lib "annokit.dll" Alias "annokit_vb_set_int32" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aValue As Long) As Long
Public Declare Function annokit_set_double Lib "annokit.dll" Alias "annokit_vb_set_double" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aValue As Double) As Long
Public Declare Function annokit_set_color Lib "annokit.dll" Alias "annokit_vb_set_color" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitColor) As Long
Public Declare Function annokit_set_guid Lib "annokit.dll" Alias "annokit_vb_set_guid" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitGuid) As Long
Public Declare Function annokit_set_rect Lib "annokit.dll" Alias "annokit_vb_set_rect" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitRect) As Long
Public Declare Function annokit_set_rectf Lib "annokit.dll" Alias "annokit_vb_set_rectf" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aValue As AnnokitRectf) As Long
Public Declare Function annokit_set_object Lib "annokit.dll" Alias "annokit_vb_set_object" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aValue As LongPtr) As Long
Public Declare Function annokit_set_text Lib "annokit.dll" Alias "annokit_vb_set_text" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aText As String) As Long
Public Declare Function annokit_set_text16 Lib "annokit.dll" Alias "annokit_vb_set_text16" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aText As LongPtr) As Long
Public Declare Function annokit_set_bytes Lib "annokit.dll" Alias "annokit_vb_set_bytes" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aBytes As LongPtr, ByVal aLength As LongPtr) As Long
Public Declare Function annokit_set_points Lib "annokit.dll" Alias "annokit_vb_set_points" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aPoints As AnnokitPoint, ByVal aLength As LongPtr) As Long
Public Declare Function annokit_set_pointsf Lib "annokit.dll" Alias "annokit_vb_set_pointsf" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aPoints As AnnokitPointf, ByVal aLength As LongPtr) As Long
Public Declare Function annokit_set_doubles Lib "annokit.dll" Alias "annokit_vb_set_doubles" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByRef aNumbers As Double, ByVal aLength As LongPtr) As Long
Public Declare Function annokit_insert_object Lib "annokit.dll" Alias "annokit_vb_insert_object" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr, ByVal aValue As LongPtr) As Long
Public Declare Function annokit_remove Lib "annokit.dll" Alias "annokit_vb_remove" (ByVal aObject As LongPtr, ByVal aField As Long, ByVal aIndex As LongPtr) As Long
Public Declare Function annokit_parse Lib "annokit.dll" Alias "annokit_vb_parse" (ByVal aObjectType As Long, ByVal aData As LongPtr, ByVal aSize As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aObject As LongPtr) As Long
Public Declare Function annokit_validate Lib "annokit.dll" Alias "annokit_vb_validate" (ByVal aObject As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_write Lib "annokit.dll" Alias "annokit_vb_write" (ByVal aObject As LongPtr, ByRef aBuffer As LongPtr) As Long
Public Declare Function annokit_decode Lib "annokit.dll" Alias "annokit_vb_decode" (ByVal aObject As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aBitmap As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_bitmap_new Lib "annokit.dll" Alias "annokit_vb_bitmap_new" (ByVal aFormat As Long, ByVal aWidth As Long, ByVal aHeight As Long, ByVal aPixels As LongPtr, ByVal aStride As LongPtr, ByRef aBitmap As LongPtr) As Long
Public Declare Function annokit_wang_mark_new Lib "annokit.dll" Alias "annokit_vb_wang_mark_new" (ByVal aKind As Long, ByRef aPoints As AnnokitPoint, ByVal aLength As LongPtr, ByVal aText As String, ByVal aImage As LongPtr, ByVal aDpi As Double, ByRef aMark As LongPtr) As Long
Public Declare Function annokit_p8_annotation_new Lib "annokit.dll" Alias "annokit_vb_p8_annotation_new" (ByVal aP8Class As Long, ByVal aPage As Long, ByRef aPoints As AnnokitPointf, ByVal aLength As LongPtr, ByVal aText As String, ByRef aAnnotation As LongPtr) As Long
Public Declare Function annokit_awg3_encode Lib "annokit.dll" Alias "annokit_vb_awg3_encode" (ByVal aBitmap As LongPtr, ByVal aEncoding As Long, ByVal aResolution As Long, ByRef aOptions As AnnokitOptions, ByRef aPage As LongPtr) As Long
Public Declare Function annokit_awg3_wrap Lib "annokit.dll" Alias "annokit_vb_awg3_wrap" (ByVal aData As LongPtr, ByVal aSize As LongPtr, ByVal aWidth As Long, ByVal aLsbFirst As Long, ByVal aEncoding As Long, ByVal aResolution As Long, ByRef aOptions As AnnokitOptions, ByRef aPage As LongPtr) As Long
Public Declare Function annokit_x3d_find Lib "annokit.dll" Alias "annokit_vb_x3d_find" (ByVal aScene As LongPtr, ByVal aDef As String, ByRef aNode As Long) As Long
Public Declare Function annokit_x3d_get_node Lib "annokit.dll" Alias "annokit_vb_x3d_get_node" (ByVal aScene As LongPtr, ByVal aNode As Long, ByRef aObject As LongPtr) As Long
Public Declare Function annokit_x3d_add Lib "annokit.dll" Alias "annokit_vb_x3d_add" (ByVal aScene As LongPtr, ByVal aParent As Long, ByVal aObject As LongPtr, ByRef aNode As Long) As Long
Public Declare Function annokit_x3d_create Lib "annokit.dll" Alias "annokit_vb_x3d_create" (ByVal aScene As LongPtr, ByVal aTypeName As String, ByRef aNode As Long) As Long
Public Declare Function annokit_x3d_add_child Lib "annokit.dll" Alias "annokit_vb_x3d_add_child" (ByVal aScene As LongPtr, ByVal aParent As Long, ByVal aChild As Long) As Long
Public Declare Function annokit_x3d_set_def Lib "annokit.dll" Alias "annokit_vb_x3d_set_def" (ByVal aScene As LongPtr, ByVal aNode As Long, ByVal aDef As String) As Long
Public Declare Function annokit_x3d_set_field Lib "annokit.dll" Alias "annokit_vb_x3d_set_field" (ByVal aScene As LongPtr, ByVal aNode As Long, ByVal aField As LongPtr) As Long
Public Declare Function annokit_x3d_remove Lib "annokit.dll" Alias "annokit_vb_x3d_remove" (ByVal aScene As LongPtr, ByVal aNode As Long) As Long
Public Declare Function annokit_x3d_strip Lib "annokit.dll" Alias "annokit_vb_x3d_strip" (ByVal aScene As LongPtr) As Long
Public Declare Function annokit_x3d_evaluate Lib "annokit.dll" Alias "annokit_vb_x3d_evaluate" (ByVal aScene As LongPtr, ByVal aView As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aEvaluation As LongPtr) As Long
Public Declare Function annokit_x3d_burn Lib "annokit.dll" Alias "annokit_vb_x3d_burn" (ByVal aScene As LongPtr, ByVal aView As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_open Lib "annokit.dll" Alias "annokit_vb_open" (ByVal aPath As String, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare Function annokit_open16 Lib "annokit.dll" Alias "annokit_vb_open16" (ByVal aPath As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare Function annokit_open_parts Lib "annokit.dll" Alias "annokit_vb_open_parts" (ByVal aParts As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare Function annokit_open_memory Lib "annokit.dll" Alias "annokit_vb_open_memory" (ByVal aData As LongPtr, ByVal aSize As LongPtr, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare Function annokit_open_callback Lib "annokit.dll" Alias "annokit_vb_open_callback" (ByVal aRead As LongPtr, ByVal aContext As LongPtr, ByVal aSize As Currency, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare Function annokit_open_bitmap Lib "annokit.dll" Alias "annokit_vb_open_bitmap" (ByVal aBitmap As LongPtr, ByVal aDpiX As Double, ByVal aDpiY As Double, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare Function annokit_open_tag Lib "annokit.dll" Alias "annokit_vb_open_tag" (ByVal aTag As LongPtr, ByVal aWidth As Long, ByVal aHeight As Long, ByVal aDpiX As Double, ByVal aDpiY As Double, ByRef aOptions As AnnokitOptions, ByRef aDocument As LongPtr) As Long
Public Declare Function annokit_get_page Lib "annokit.dll" Alias "annokit_vb_get_page" (ByVal aDocument As LongPtr, ByVal aNumber As Long, ByRef aPage As LongPtr) As Long
Public Declare Function annokit_get_pixels Lib "annokit.dll" Alias "annokit_vb_get_pixels" (ByVal aDocument As LongPtr, ByVal aNumber As Long, ByRef aBitmap As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_convert_file Lib "annokit.dll" Alias "annokit_vb_convert_file" (ByVal aDocument As LongPtr, ByVal aPath As String, ByVal aFormat As Long, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_convert_file16 Lib "annokit.dll" Alias "annokit_vb_convert_file16" (ByVal aDocument As LongPtr, ByVal aPath As LongPtr, ByVal aFormat As Long, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_convert_memory Lib "annokit.dll" Alias "annokit_vb_convert_memory" (ByVal aDocument As LongPtr, ByVal aFormat As Long, ByRef aOptions As AnnokitConvertOptions, ByRef aBuffer As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_convert_callback Lib "annokit.dll" Alias "annokit_vb_convert_callback" (ByVal aDocument As LongPtr, ByVal aFormat As Long, ByRef aOptions As AnnokitConvertOptions, ByVal aWrite As LongPtr, ByVal aContext As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_add_mark Lib "annokit.dll" Alias "annokit_vb_add_mark" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aMark As LongPtr) As Long
Public Declare Function annokit_add_marks_memory Lib "annokit.dll" Alias "annokit_vb_add_marks_memory" (ByVal aDocument As LongPtr, ByVal aData As LongPtr, ByVal aSize As LongPtr) As Long
Public Declare Function annokit_add_marks_file Lib "annokit.dll" Alias "annokit_vb_add_marks_file" (ByVal aDocument As LongPtr, ByVal aPath As String) As Long
Public Declare Function annokit_add_marks_file16 Lib "annokit.dll" Alias "annokit_vb_add_marks_file16" (ByVal aDocument As LongPtr, ByVal aPath As LongPtr) As Long
Public Declare Function annokit_add_marks_with Lib "annokit.dll" Alias "annokit_vb_add_marks_with" (ByVal aDocument As LongPtr, ByVal aPath As String, ByVal aPart As Long, ByVal aAccess As Long) As Long
Public Declare Function annokit_add_marks_with16 Lib "annokit.dll" Alias "annokit_vb_add_marks_with16" (ByVal aDocument As LongPtr, ByVal aPath As LongPtr, ByVal aPart As Long, ByVal aAccess As Long) As Long
Public Declare Function annokit_mark_new Lib "annokit.dll" Alias "annokit_vb_mark_new" (ByVal aKind As Long, ByRef aBounds As AnnokitRectf, ByVal aText As String, ByRef aMark As LongPtr) As Long
Public Declare Function annokit_get_mark_info Lib "annokit.dll" Alias "annokit_vb_get_mark_info" (ByVal aPage As LongPtr, ByVal aIndex As LongPtr, ByRef aInfo As AnnokitMarkInfo) As Long
Public Declare Function annokit_mark_at Lib "annokit.dll" Alias "annokit_vb_mark_at" (ByVal aPage As LongPtr, ByVal aX As Double, ByVal aY As Double, ByVal aTolerance As Double, ByRef aIndex As LongPtr) As Long
Public Declare Function annokit_replace_mark Lib "annokit.dll" Alias "annokit_vb_replace_mark" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As LongPtr, ByVal aMark As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_move_mark Lib "annokit.dll" Alias "annokit_vb_move_mark" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As LongPtr, ByVal aAcross As Double, ByVal aDown As Double, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_reorder_mark Lib "annokit.dll" Alias "annokit_vb_reorder_mark" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As LongPtr, ByVal aNewIndex As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_delete_mark Lib "annokit.dll" Alias "annokit_vb_delete_mark" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_delete_redaction Lib "annokit.dll" Alias "annokit_vb_delete_redaction" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aIndex As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_get_tag Lib "annokit.dll" Alias "annokit_vb_get_tag" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aTagType As Long, ByRef aTag As LongPtr) As Long
Public Declare Function annokit_set_tag Lib "annokit.dll" Alias "annokit_vb_set_tag" (ByVal aDocument As LongPtr, ByVal aPage As Long, ByVal aTag As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_save Lib "annokit.dll" Alias "annokit_vb_save" (ByVal aDocument As LongPtr, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_save_as Lib "annokit.dll" Alias "annokit_vb_save_as" (ByVal aDocument As LongPtr, ByVal aPath As String, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_save_as16 Lib "annokit.dll" Alias "annokit_vb_save_as16" (ByVal aDocument As LongPtr, ByVal aPath As LongPtr, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_fonts_new Lib "annokit.dll" Alias "annokit_vb_fonts_new" (ByVal aSystem As Long, ByVal aFolder As String, ByRef aFonts As LongPtr) As Long
Public Declare Function annokit_draw_page Lib "annokit.dll" Alias "annokit_vb_draw_page" (ByVal aDocument As LongPtr, ByVal aNumber As Long, ByRef aOptions As AnnokitConvertOptions, ByRef aDib As LongPtr, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_draw_marks Lib "annokit.dll" Alias "annokit_vb_draw_marks" (ByVal aPage As LongPtr, ByRef aSurface As AnnokitSurface, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_draw_page_surface Lib "annokit.dll" Alias "annokit_vb_draw_page_surface" (ByVal aDocument As LongPtr, ByVal aNumber As Long, ByRef aSurface As AnnokitSurface, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_draw_page_dc Lib "annokit.dll" Alias "annokit_vb_draw_page_dc" (ByVal aDocument As LongPtr, ByVal aNumber As Long, ByVal aDc As LongPtr, ByRef aPlace As AnnokitRect, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
Public Declare Function annokit_draw_marks_dc Lib "annokit.dll" Alias "annokit_vb_draw_marks_dc" (ByVal aPage As LongPtr, ByVal aDc As LongPtr, ByRef aPlace As AnnokitRect, ByRef aOptions As AnnokitConvertOptions, ByRef aReport As LongPtr) As Long
#End If
